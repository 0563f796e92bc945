// Which vertex each member of a block lights.

Block find_block(uint number)
{
    uvec4 listed = variant.blocks == VLIT_BLOCKS_IMPLICIT
                       ? uvec4(header.blocks, number * header.block_vertices, 0, 0)
                       : table_uvec4(header.blocks + number);
    return Block(listed.x, listed.y, listed.zw);
}

struct Member {
    uint range; // counted from the block's first
    uint entry; // of that range. Past the range's end, the member is idle.
};

Member find_member(Block block, uint number)
{
    Member member = Member(0, block.first + number);
    if (variant.blocks == VLIT_BLOCKS_PACKED) {
        uint up_to = ~0u >> 31 - number % 32;
        uvec2 started = block.range_starts & (number < 32 ? uvec2(up_to, 0) : uvec2(~0u, up_to));
        uint latest = started.y != 0 ? 32 + findMSB(started.y) : findMSB(started.x);
        member.range = bitCount(started.x) + bitCount(started.y);
        member.entry = member.range > 0 ? number - latest : member.entry;
    }
    return member;
}

// A resident mesh is lit in its spatial order, so that a block is compact and meets few lights.
uint vertex_index(Range range, uint entry)
{
    uint index = entry;
    if (variant.ordered && range.order_source == VLIT_ORDER_MESH)
        index = INPUT_WORD(0, add_bytes(locate(range, 0, 0), range.order + 4 * entry), 0, true);
    if (variant.ordered && range.order_source == VLIT_ORDER_TABLE)
        index = table_word(range.order + entry);
    return index;
}
