/* Checking and reading the data files. */
#include "runtime.h"

const char *hangtime_status_text(hangtime_status status) {
    switch (status) {
    case HANGTIME_OK:
        return "No error.";
    case HANGTIME_BAD_ARGUMENT:
        return "An argument is missing, not finite or out of range.";
    case HANGTIME_NO_MEMORY:
        return "There is not enough memory.";
    case HANGTIME_WRONG_DATA:
        return "These bytes are not the kind of Hangtime data that was expected; check which file was read.";
    case HANGTIME_OTHER_VERSION:
        return "This data is from another release, or a state of other moves; export the library and its data"
               " together.";
    case HANGTIME_DAMAGED_DATA:
        return "This data is cut short or damaged; copy it again, as binary.";
    case HANGTIME_BAD_LEVEL:
        return "A level needs 1 to 2,000,000 triangles with an area, whose vertices exist and lie within"
               " 10 km of the origin.";
    case HANGTIME_NO_FLOOR:
        return "There is no floor under that position; choose one over the level.";
    case HANGTIME_NO_ROOM:
        return "There is no room to stand at that position; choose one clear of walls, ceilings and edges.";
    case HANGTIME_INTERNAL_ERROR:
        return "The controller failed; place the character again.";
    }
    return "This is not a status of Hangtime's.";
}

/* Eight bytes at a time, as rollback saves on every frame. */
uint32_t checksum(const uint8_t *bytes, size_t size) {
    uint32_t sum = UINT32_MAX;
    for (; size >= 8; bytes += 8, size -= 8) {
        uint64_t word;
        memcpy(&word, bytes, 8);
        word ^= sum;
        sum = 0;
        for (int place = 0; place < 8; place++) {
            sum ^= CRC_TABLES[256 * (7 - place) + (word >> 8 * place & 0xFF)];
        }
    }
    for (; size; bytes++, size--) {
        sum = CRC_TABLES[(sum ^ *bytes) & 0xFF] ^ sum >> 8;
    }
    return ~sum;
}

hangtime_status check_header(const uint8_t *prefix, const uint8_t *bytes, size_t size) {
    if (!bytes && size) return HANGTIME_BAD_ARGUMENT;
    if (size < MAGIC_SIZE || memcmp(bytes, prefix, MAGIC_SIZE)) return HANGTIME_WRONG_DATA;
    if (size < HEADER_SIZE) return HANGTIME_DAMAGED_DATA;
    if (memcmp(bytes, prefix, PREFIX_SIZE)) return HANGTIME_OTHER_VERSION;
    uint32_t stated;
    memcpy(&stated, bytes + PREFIX_SIZE, sizeof stated);
    return stated == checksum(bytes + HEADER_SIZE, size - HEADER_SIZE) ? HANGTIME_OK : HANGTIME_DAMAGED_DATA;
}

static uint8_t *take(Span *rest, size_t size) {
    if (size > rest->size || padded(size) > rest->size) return NULL;
    uint8_t *taken = rest->start;
    rest->start += padded(size);
    rest->size -= padded(size);
    return taken;
}

static bool read_leaf(Span *rest, const Leaf *leaf, void *holder) {
    const int64_t *shape = (const int64_t *)take(rest, (size_t)leaf->axes * sizeof *shape);
    if (!shape) return false;
    size_t size = leaf->item_size;
    for (int axis = 0; axis < leaf->axes; axis++) {
        if (shape[axis] < 0 || shape[axis] > INT32_MAX) return false;
        if (__builtin_mul_overflow(size, shape[axis], &size)) return false;
    }
    uint8_t *data = take(rest, size);
    if (!data) return false;
    if (leaf->axes) {
        view(array_at(holder, leaf), data, leaf->item_size, leaf->axes, shape);
    } else {
        memcpy((uint8_t *)holder + leaf->offset, data, size);
    }
    return true;
}

/* The holder's arrays point into `*body`, which the caller frees whatever the status. */
hangtime_status read_leaves(const uint8_t *prefix, const void *bytes, size_t size, const Leaf *leaves,
                            void *holder, uint8_t **body) {
    *body = NULL;
    hangtime_status status = check_header(prefix, bytes, size);
    if (status) return status;
    if (!(*body = malloc(size))) return HANGTIME_NO_MEMORY;
    Span rest = {*body, size - HEADER_SIZE};
    memcpy(rest.start, (const uint8_t *)bytes + HEADER_SIZE, rest.size);
    for (const Leaf *leaf = leaves; leaf->item_size; leaf++) {
        if (!read_leaf(&rest, leaf, holder)) return HANGTIME_DAMAGED_DATA;
    }
    return rest.size ? HANGTIME_DAMAGED_DATA : HANGTIME_OK;
}
