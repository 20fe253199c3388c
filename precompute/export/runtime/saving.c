/* A character's state as bytes, exactly as Python saves it. */
#include "runtime.h"

static Span saved_part(const hangtime_character *character, int64_t place) {
    const int64_t *saved = character->moves->kit.saved_leaves.data;
    return bytes_of(&character->work, &WORKSPACE_LEAVES[saved[place]]);
}

void store_state(const hangtime_character *character, uint8_t *state) {
    for (int64_t place = 0; place < character->moves->kit.saved_leaves.count; place++) {
        Span part = saved_part(character, place);
        memcpy(state, part.start, part.size);
        state += part.size;
    }
}

void recall_state(hangtime_character *character, const uint8_t *state) {
    for (int64_t place = 0; place < character->moves->kit.saved_leaves.count; place++) {
        Span part = saved_part(character, place);
        memcpy(part.start, state, part.size);
        state += part.size;
    }
}

size_t hangtime_saved_size(const hangtime_character *character) {
    return character ? HEADER_SIZE + character->state_size : 0;
}

hangtime_status hangtime_save(const hangtime_character *character, void *bytes, size_t capacity) {
    if (!character || !bytes || capacity < hangtime_saved_size(character)) return HANGTIME_BAD_ARGUMENT;
    uint8_t *header = bytes;
    store_state(character, header + HEADER_SIZE);
    uint32_t sum = checksum(header + HEADER_SIZE, character->state_size);
    memcpy(header, character->moves->kit.saved_prefix.data, PREFIX_SIZE);
    memcpy(header + PREFIX_SIZE, &sum, sizeof sum);
    return HANGTIME_OK;
}

hangtime_status hangtime_restore(hangtime_character *character, const void *bytes, size_t size) {
    if (!character) return HANGTIME_BAD_ARGUMENT;
    hangtime_status status = check_header(character->moves->kit.saved_prefix.data, bytes, size);
    if (status) return status;
    if (size != hangtime_saved_size(character)) return HANGTIME_DAMAGED_DATA;
    recall_state(character, (const uint8_t *)bytes + HEADER_SIZE);
    pose_where_it_stands(character);
    return HANGTIME_OK;
}
