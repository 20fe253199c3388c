/* Levels: memory for the kernels that index triangles, and queries. */
#include "runtime.h"

_Static_assert(sizeof TERRAIN_LEAVES == (4 + 1) * sizeof(Leaf), "blank_level must make every array");

static double NO_GRID[GRID_FIELDS];
static const Terrain ENDLESS_FLOOR = {
    .grid = {.count = GRID_FIELDS, .data = NO_GRID, .shape = {GRID_FIELDS}, .strides = {sizeof(double)}},
};

static const Terrain *terrain_of(const hangtime_level *level) {
    return level ? &level->terrain : &ENDLESS_FLOOR;
}

static Array2 new_rows(size_t item_size, int64_t rows, int64_t columns) {
    return rows_of(calloc((size_t)rows, (size_t)columns * item_size), item_size, rows, columns);
}

static void shorten(Array2 *array, int64_t rows) {
    void *smaller = realloc(array->data, (size_t)(rows * array->strides[0]) + 1);
    *array = rows_of(smaller ? smaller : array->data, (size_t)array->item_size, rows, array->shape[1]);
}

/* Until it is filled, it is the endless floor. */
static hangtime_level *blank_level(int64_t cells, int64_t entries, int64_t faces) {
    hangtime_level *level = calloc(1, sizeof *level);
    if (!level) return NULL;
    level->users = 1;
    Terrain *terrain = &level->terrain;
    view(&terrain->grid, calloc(GRID_FIELDS, sizeof(double)), sizeof(double), 1, (int64_t[]){GRID_FIELDS});
    terrain->cells = new_rows(sizeof(int32_t), cells, CELL_FIELDS);
    terrain->entries = new_rows(sizeof(int32_t), entries, ENTRY_FIELDS);
    terrain->faces = new_rows(sizeof(double), faces, FACE_FIELDS);
    if (terrain->grid.data && terrain->cells.data && terrain->entries.data && terrain->faces.data) return level;
    hangtime_level_free(level);
    return NULL;
}

static hangtime_status index_triangles(Array2 vertices, Array2 triangles, hangtime_level **result) {
    int64_t kept;
    kernel_keep_sound_triangles(&vertices, &triangles, FARTHEST_VERTEX, &kept);
    if (!kept) return HANGTIME_BAD_LEVEL;
    triangles = rows_of(triangles.data, sizeof(int32_t), kept, 3);
    enum { CELLS, ENTRIES };
    int64_t rows[2];
    kernel_terrain_sizes(&vertices, &triangles, rows);
    hangtime_level *level = blank_level(rows[CELLS], rows[ENTRIES], kept);
    if (!level) return HANGTIME_NO_MEMORY;
    kernel_fill_terrain(&vertices, &triangles, &level->terrain, rows);
    shorten(&level->terrain.cells, rows[CELLS]);
    shorten(&level->terrain.entries, rows[ENTRIES]);
    *result = level;
    return HANGTIME_OK;
}

hangtime_status hangtime_level_from_doubles(const double *vertices, int32_t vertex_count,
                                            const int32_t *triangles, int32_t triangle_count,
                                            hangtime_level **result) {
    if (!result) return HANGTIME_BAD_ARGUMENT;
    *result = NULL;
    if (vertex_count < 1 || triangle_count < 1 || triangle_count > MOST_TRIANGLES) return HANGTIME_BAD_LEVEL;
    if (!vertices || !triangles) return HANGTIME_BAD_ARGUMENT;
    Array2 copy = new_rows(sizeof(int32_t), triangle_count, 3);
    if (!copy.data) return HANGTIME_NO_MEMORY;
    memcpy(copy.data, triangles, (size_t)copy.count * sizeof(int32_t));
    Array2 points = rows_of((double *)vertices, sizeof(double), vertex_count, 3);
    hangtime_status status = index_triangles(points, copy, result);
    free(copy.data);
    return status;
}

hangtime_status hangtime_level_from_floats(const float *vertices, int32_t vertex_count,
                                           const int32_t *triangles, int32_t triangle_count,
                                           hangtime_level **result) {
    if (!result) return HANGTIME_BAD_ARGUMENT;
    *result = NULL;
    if (vertex_count < 1) return HANGTIME_BAD_LEVEL;
    if (!vertices) return HANGTIME_BAD_ARGUMENT;
    double *wide = calloc((size_t)vertex_count, 3 * sizeof *wide);
    if (!wide) return HANGTIME_NO_MEMORY;
    for (size_t k = 0; k < 3 * (size_t)vertex_count; k++) wide[k] = vertices[k];
    hangtime_status status = hangtime_level_from_doubles(wide, vertex_count, triangles, triangle_count, result);
    free(wide);
    return status;
}

static hangtime_status level_of(const LevelData *data, hangtime_level **result) {
    bool has_rows_of_three = data->vertices.shape[1] == 3 && data->triangles.shape[1] == 3;
    if (!has_rows_of_three || !is_point(data->start) || !is_usable(data->start_heading)) {
        return HANGTIME_DAMAGED_DATA;
    }
    if (data->triangles.count) {
        hangtime_status status =
            hangtime_level_from_doubles(data->vertices.data, (int32_t)data->vertices.shape[0],
                                        data->triangles.data, (int32_t)data->triangles.shape[0], result);
        if (status) return status;
    } else if (!(*result = blank_level(1, 1, 1))) {
        return HANGTIME_NO_MEMORY;
    }
    memcpy((*result)->start, data->start, sizeof data->start);
    (*result)->start_heading = data->start_heading;
    return HANGTIME_OK;
}

hangtime_status hangtime_level_load(const void *bytes, size_t size, hangtime_level **result) {
    if (!result) return HANGTIME_BAD_ARGUMENT;
    *result = NULL;
    LevelData data;
    uint8_t *body;
    hangtime_status status = read_leaves(LEVEL_PREFIX, bytes, size, LEVELDATA_LEAVES, &data, &body);
    if (!status) status = level_of(&data, result);
    free(body);
    return status;
}

void hangtime_level_free(hangtime_level *level) {
    if (level && --level->users == 0) {
        for (const Leaf *leaf = TERRAIN_LEAVES; leaf->item_size; leaf++) {
            free(array_at(&level->terrain, leaf)->data);
        }
        free(level);
    }
}

hangtime_status hangtime_level_start(const hangtime_level *level, double position[3], double *heading) {
    if (!position || !heading) return HANGTIME_BAD_ARGUMENT;
    for (int axis = 0; axis < 3; axis++) position[axis] = level ? level->start[axis] : 0.0;
    *heading = level ? level->start_heading : 0.0;
    return HANGTIME_OK;
}

hangtime_status hangtime_level_floor_below(const hangtime_level *level, const double point[3], double *height) {
    if (!is_point(point) || !height) return HANGTIME_BAD_ARGUMENT;
    double height_and_slopes[3];
    kernel_floor_below(terrain_of(level), point[0], point[1], point[2], height_and_slopes);
    if (height_and_slopes[0] == NO_FLOOR) return HANGTIME_NO_FLOOR;
    *height = height_and_slopes[0];
    return HANGTIME_OK;
}

hangtime_status hangtime_level_first_hit(const hangtime_level *level, const double start[3],
                                         const double end[3], double *share) {
    if (!is_point(start) || !is_point(end) || !share) return HANGTIME_BAD_ARGUMENT;
    kernel_first_hit(terrain_of(level), start, end, share);
    return HANGTIME_OK;
}
