// Lavapipe's own specialization constants. Mesa 22 runs both sides of every branch, so only a
// constant takes work away.

VLIT_LAVAPIPE_VARIANT(SPECIALIZE)
VLIT_LAVAPIPE_WORDS(SPECIALIZE)

struct Tuning {
    VLIT_LAVAPIPE_VARIANT(MEMBER)
    VLIT_LAVAPIPE_WORDS(MEMBER)
} tuning;

#define SET_TUNING(type, name, id) tuning.name = type(choose(spec_##name, 0));
void set_tuning()
{
    VLIT_LAVAPIPE_VARIANT(SET_TUNING)
    VLIT_LAVAPIPE_WORDS(SET_TUNING)
}

#define HAS_AMBIENT ((tuning.omits & VLIT_NEEDS_AMBIENT) == 0)
#define HAS_CONES ((tuning.omits & VLIT_NEEDS_CONE) == 0)
#define HAS_FALLOFF ((tuning.omits & VLIT_NEEDS_FALLOFF) == 0)
#define HAS_DISTANT ((tuning.omits & VLIT_NEEDS_DISTANT) == 0)
