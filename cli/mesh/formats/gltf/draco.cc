#include "mesh/formats/gltf/draco.h"

#include <cstdio>
#include <draco/compression/decode.h>
#include <string>

static void append(std::string &block, const void *data, size_t size)
{
    block.append(static_cast<const char *>(data), size);
}

static bool append_attribute(std::string &block, draco::PointAttribute &attribute, uint32_t count)
{
    const draco_attribute head = {attribute.unique_id(),
                                  static_cast<uint8_t>(attribute.num_components())};
    append(block, &head, sizeof head);
    attribute.set_normalized(false);
    for (uint32_t i = 0; i < count; i++) {
        float values[UINT8_MAX];
        const draco::AttributeValueIndex value = attribute.mapped_index(draco::PointIndex(i));
        if (value.value() >= attribute.size() ||
            !attribute.ConvertValue(value, static_cast<int8_t>(head.width), values))
            return false;
        append(block, values, head.width * sizeof *values);
    }
    return true;
}

static bool append_mesh(std::string &block, draco::Mesh &mesh)
{
    const draco_mesh head = {"", mesh.num_points(), mesh.num_faces(),
                             static_cast<uint32_t>(mesh.num_attributes())};
    append(block, &head, sizeof head);
    for (uint32_t i = 0; i < head.triangle_count; i++) {
        for (const draco::PointIndex &corner : mesh.face(draco::FaceIndex(i))) {
            const uint32_t index = corner.value();
            append(block, &index, sizeof index);
        }
    }
    for (int i = 0; i < mesh.num_attributes(); i++) {
        if (!append_attribute(block, *mesh.attribute(i), head.vertex_count))
            return false;
    }
    return true;
}

bool draco_decode(const void *packed, byte_array *block)
try {
    static std::string bytes; /* it lasts until the guard's process ends */
    const auto *input = static_cast<const byte_array *>(packed);
    draco::DecoderBuffer buffer;
    buffer.Init(input->data, input->size);
    auto result = draco::Decoder().DecodeMeshFromBuffer(&buffer);
    if (!result.ok()) {
        draco_mesh head = {};
        (void)std::snprintf(head.problem, sizeof head.problem, "it is damaged (%s)",
                            result.status().error_msg());
        append(bytes, &head, sizeof head);
    } else if (!append_mesh(bytes, *result.value())) {
        return false;
    }
    *block = byte_array{&bytes.front(), bytes.size()};
    return true;
} catch (const std::exception &) {
    return false;
}
