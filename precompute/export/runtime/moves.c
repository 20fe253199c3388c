/* Moves, and the skeleton that they pose. */
#include "runtime.h"

hangtime_status hangtime_moves_load(const void *bytes, size_t size, hangtime_moves **result) {
    if (!result) return HANGTIME_BAD_ARGUMENT;
    *result = NULL;
    hangtime_moves *moves = calloc(1, sizeof *moves);
    if (!moves) return HANGTIME_NO_MEMORY;
    moves->users = 1;
    hangtime_status status = read_leaves(MOVES_PREFIX, bytes, size, KIT_LEAVES, &moves->kit, &moves->body);
    if (status) {
        hangtime_moves_free(moves);
    } else {
        *result = moves;
    }
    return status;
}

void hangtime_moves_free(hangtime_moves *moves) {
    if (moves && --moves->users == 0) {
        free(moves->body);
        free(moves);
    }
}

int32_t hangtime_joint_count(const hangtime_moves *moves) {
    return moves ? (int32_t)moves->kit.parents.count : 0;
}

const char *hangtime_joint_name(const hangtime_moves *moves, int32_t joint) {
    if (joint < 0 || joint >= hangtime_joint_count(moves)) return NULL;
    const char *name = moves->kit.names.data;
    while (joint--) name += strlen(name) + 1;
    return name;
}

int32_t hangtime_joint_parent(const hangtime_moves *moves, int32_t joint) {
    if (joint < 0 || joint >= hangtime_joint_count(moves)) return -1;
    const int64_t *parents = moves->kit.parents.data;
    return (int32_t)parents[joint];
}
