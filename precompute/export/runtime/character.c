/* Making, placing and stepping a character. */
#include "runtime.h"

enum { KERNEL_FOUND_NO_FLOOR = 1 };

static bool copy_workspace(hangtime_character *character) {
    const Kit *kit = &character->moves->kit;
    Workspace *work = &character->work;
    *work = kit->blank;
    size_t size = 0;
    for (const Leaf *leaf = WORKSPACE_LEAVES; leaf->item_size; leaf++) {
        if (leaf->axes) size += padded(bytes_of(work, leaf).size);
    }
    const int64_t *saved = kit->saved_leaves.data;
    for (int64_t k = 0; k < kit->saved_leaves.count; k++) {
        character->state_size += bytes_of(work, &WORKSPACE_LEAVES[saved[k]]).size;
    }
    uint8_t *next = character->arrays = malloc(size + character->state_size);
    if (!next) return false;
    for (const Leaf *leaf = WORKSPACE_LEAVES; leaf->item_size; leaf++) {
        if (!leaf->axes) continue;
        Span blank = bytes_of(work, leaf);
        array_at(work, leaf)->data = memcpy(next, blank.start, blank.size);
        next += padded(blank.size);
    }
    character->spare_state = next;
    return true;
}

hangtime_status hangtime_character_create(const hangtime_moves *moves, const hangtime_level *level,
                                          const double position[3], double heading,
                                          hangtime_character **result) {
    if (!result) return HANGTIME_BAD_ARGUMENT;
    *result = NULL;
    if (!moves) return HANGTIME_BAD_ARGUMENT;
    hangtime_character *character = calloc(1, sizeof *character);
    if (!character) return HANGTIME_NO_MEMORY;
    character->moves = (hangtime_moves *)moves;
    character->moves->users++;
    character->world = moves->kit.world;
    if (level) {
        character->level = (hangtime_level *)level;
        character->level->users++;
        character->world.terrain = level->terrain;
    }
    hangtime_status status = HANGTIME_NO_MEMORY;
    if (copy_workspace(character)) status = hangtime_place(character, position, heading);
    if (status) {
        hangtime_character_free(character);
    } else {
        *result = character;
    }
    return status;
}

void hangtime_character_free(hangtime_character *character) {
    if (!character) return;
    hangtime_moves_free(character->moves);
    hangtime_level_free(character->level);
    free(character->arrays);
    free(character->events);
    free(character);
}

static void hold_input(hangtime_character *character, double stick_x, double stick_z, bool jump) {
    double *input = character->work.troupe.inputs.data;
    input[STICK_X] = stick_x;
    input[STICK_Z] = stick_z;
    input[JUMP] = jump;
}

/* Returns how many events the troupe holds, or less than 0. */
static int64_t advance(hangtime_character *character, double dt) {
    Workspace *work = &character->work;
    const Pose *pose = &work->pose;
    int64_t reported;
    int32_t raised = kernel_advance(&character->world, &work->troupe, dt, &pose->positions, &pose->world,
                                    &pose->local, &reported);
    return raised ? -1 : reported;
}

static void pose_skin(hangtime_character *character) {
    const Kit *kit = &character->moves->kit;
    const Workspace *work = &character->work;
    if (kit->has_skin) kernel_pose_skin(&kit->skin, &character->world.terrain, &work->pose, &work->skin_pose);
}

/* Only a step poses a character, so this takes one of no length and then undoes it. */
void pose_where_it_stands(hangtime_character *character) {
    store_state(character, character->spare_state);
    hold_input(character, 0.0, 0.0, false);
    advance(character, 0.0);
    pose_skin(character);
    recall_state(character, character->spare_state);
    character->event_count = 0;
}

hangtime_status hangtime_place(hangtime_character *character, const double position[3], double heading) {
    if (!character) return HANGTIME_BAD_ARGUMENT;
    double start[3];
    if (!position) {
        hangtime_level_start(character->level, start, &heading);
        position = start;
    }
    if (!is_point(position) || !is_usable(heading)) return HANGTIME_BAD_ARGUMENT;
    store_state(character, character->spare_state);
    int64_t refusal;
    int32_t raised = kernel_place(&character->world, &character->work.troupe, 0, position[0], position[1],
                                  position[2], heading, &refusal);
    if (raised || refusal) {
        recall_state(character, character->spare_state);
        if (raised) return HANGTIME_INTERNAL_ERROR;
        return refusal == KERNEL_FOUND_NO_FLOOR ? HANGTIME_NO_FLOOR : HANGTIME_NO_ROOM;
    }
    pose_where_it_stands(character);
    return HANGTIME_OK;
}

static bool make_room_for_events(hangtime_character *character, double dt) {
    int32_t parts = (int32_t)(dt / character->moves->kit.longest_part) + 2;
    int32_t most = parts * (int32_t)character->work.troupe.events.count;
    if (most <= character->event_capacity) return true;
    hangtime_event *events = realloc(character->events, (size_t)most * sizeof *events);
    if (!events) return false;
    character->events = events;
    character->event_capacity = most;
    return true;
}

hangtime_status hangtime_step(hangtime_character *character, double dt, double stick_x, double stick_z,
                              int32_t jump) {
    if (!character || !(dt >= 0.0 && dt <= LONGEST_DT) || !isfinite(stick_x) || !isfinite(stick_z)) {
        return HANGTIME_BAD_ARGUMENT;
    }
    if (!make_room_for_events(character, dt)) return HANGTIME_NO_MEMORY;
    hold_input(character, stick_x, stick_z, jump);
    character->event_count = 0;
    const Happening *happenings = character->work.troupe.events.data;
    double longest = character->moves->kit.longest_part;
    do {
        double part = dt < longest ? dt : longest;
        int64_t reported = advance(character, part);
        if (reported < 0) return HANGTIME_INTERNAL_ERROR;
        for (const Happening *one = happenings; one < happenings + reported; one++) {
            character->events[character->event_count++] = (hangtime_event){
                .kind = (int32_t)one->kind,
                .foot = (int32_t)one->foot,
                .time = one->time,
                .position = {one->x, one->y, one->z},
                .speed = one->speed,
            };
        }
        dt -= part;
    } while (dt > 0.0);
    pose_skin(character);
    return HANGTIME_OK;
}
