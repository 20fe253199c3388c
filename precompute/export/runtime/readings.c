/* What a game reads of a character, and its settings. */
#include "runtime.h"

static const Pose *pose_of(const hangtime_character *character) {
    return character->moves->kit.has_skin ? &character->work.skin_pose : &character->work.pose;
}

const double *hangtime_positions(const hangtime_character *character) {
    return character ? pose_of(character)->positions.data : NULL;
}

const double *hangtime_rotations(const hangtime_character *character) {
    return character ? pose_of(character)->world.data : NULL;
}

const double *hangtime_local_rotations(const hangtime_character *character) {
    return character ? pose_of(character)->local.data : NULL;
}

int32_t hangtime_event_count(const hangtime_character *character) {
    return character ? character->event_count : 0;
}

const hangtime_event *hangtime_events(const hangtime_character *character) {
    return character ? character->events : NULL;
}

hangtime_status hangtime_read(const hangtime_character *character, hangtime_reading *result) {
    if (!character || !result) return HANGTIME_BAD_ARGUMENT;
    Reading reading;
    if (kernel_read(&character->world, &character->work.troupe, 0, &reading)) return HANGTIME_INTERNAL_ERROR;
    for (int axis = 0; axis < 3; axis++) {
        result->position[axis] = reading.position[axis];
        result->centre_of_mass[axis] = reading.centre_of_mass[axis];
        result->velocity[axis] = reading.velocity[axis];
        result->ground_force[axis] = reading.ground_force[axis];
    }
    result->heading = reading.heading;
    result->grounded = reading.is_grounded;
    result->jumping = reading.is_jumping;
    return HANGTIME_OK;
}

static int32_t copy_rows(const Array2 *from, int64_t count, double *to, int32_t capacity) {
    int32_t copied = count < capacity ? (int32_t)count : capacity;
    memcpy(to, from->data, (size_t)(copied * from->strides[0]));
    return copied;
}

int32_t hangtime_footprints(const hangtime_character *character, double *rows, int32_t capacity) {
    if (!character || !rows || capacity < 0) return 0;
    const Workspace *work = &character->work;
    int64_t count;
    if (kernel_fill_footprints(&character->world, &work->troupe, 0, &work->footprints, &count)) return 0;
    return copy_rows(&work->footprints, count, rows, capacity);
}

int32_t hangtime_arc(const hangtime_character *character, double *rows, int32_t capacity) {
    if (!character || !rows || capacity < 0) return 0;
    const Workspace *work = &character->work;
    if (kernel_fill_arc(&character->world, &work->troupe, 0, &work->arc)) return 0;
    return copy_rows(&work->arc, work->arc.shape[0], rows, capacity);
}

hangtime_status hangtime_get(const hangtime_character *character, hangtime_setting setting, double *value) {
    if (!character || !value) return HANGTIME_BAD_ARGUMENT;
    kernel_get_setting(&character->world, &character->work.troupe, setting, value);
    return isnan(*value) ? HANGTIME_BAD_ARGUMENT : HANGTIME_OK;
}

hangtime_status hangtime_set(hangtime_character *character, hangtime_setting setting, double value) {
    if (!character) return HANGTIME_BAD_ARGUMENT;
    uint8_t was_taken;
    kernel_set_setting(&character->world, &character->work.troupe, setting, value, &was_taken);
    return was_taken ? HANGTIME_OK : HANGTIME_BAD_ARGUMENT;
}
