/* replay EXPORT SCRIPT [POSITIONS EVENTS]: plays a script of script.py and prints the seconds a step took. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "hangtime.h"

typedef struct {
    double dt, stick_x, stick_z, jump, places, position[3], heading;
} Frame;

static void check(hangtime_status status) {
    if (status) {
        fprintf(stderr, "%s\n", hangtime_status_text(status));
        exit(1);
    }
}

static void *whole(const char *start, const char *end, size_t *size) {
    char path[4096];
    snprintf(path, sizeof path, "%s%s", start, end);
    FILE *file = fopen(path, "rb");
    fseek(file, 0, SEEK_END);
    *size = (size_t)ftell(file);
    rewind(file);
    void *bytes = malloc(*size);
    *size = fread(bytes, 1, *size, file);
    fclose(file);
    return bytes;
}

int main(int argc, char **argv) {
    size_t size;
    hangtime_moves *moves;
    hangtime_level *level;
    hangtime_character *character;
    void *moves_bytes = whole(argv[1], "/moves.bin", &size);
    check(hangtime_moves_load(moves_bytes, size, &moves));
    void *level_bytes = whole(argv[1], "/level.bin", &size);
    check(hangtime_level_load(level_bytes, size, &level));
    check(hangtime_character_create(moves, level, NULL, 0.0, &character));
    size_t coordinates = 3 * (size_t)hangtime_joint_count(moves);
    hangtime_moves_free(moves);
    hangtime_level_free(level);
    free(moves_bytes);
    free(level_bytes);

    Frame *frames = whole(argv[2], "", &size);
    size_t count = size / sizeof *frames;
    FILE *positions = argc > 3 ? fopen(argv[3], "wb") : NULL;
    FILE *events = argc > 3 ? fopen(argv[4], "wb") : NULL;
    clock_t start = clock();
    for (const Frame *frame = frames; frame < frames + count; frame++) {
        if (frame->places) check(hangtime_place(character, frame->position, frame->heading));
        check(hangtime_step(character, frame->dt, frame->stick_x, frame->stick_z, frame->jump != 0.0));
        if (!positions) continue;
        fwrite(hangtime_positions(character), sizeof(double), coordinates, positions);
        for (int32_t k = 0; k < hangtime_event_count(character); k++) {
            hangtime_event one = hangtime_events(character)[k];
            double row[] = {one.kind, one.foot, one.time, one.position[0], one.position[1], one.position[2], one.speed};
            fwrite(row, sizeof row, 1, events);
        }
    }
    printf("%g\n", (double)(clock() - start) / CLOCKS_PER_SEC / (double)count);
    hangtime_character_free(character);
    free(frames);
    return positions && (fclose(positions) || fclose(events));
}
