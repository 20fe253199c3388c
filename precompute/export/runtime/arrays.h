/* numba's arrays, and the leaves of the structs that hold them. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define ARRAY_OF(axes)           \
    struct {                     \
        void *owner;             \
        void *python_object;     \
        int64_t count;           \
        int64_t item_size;       \
        void *data;              \
        int64_t shape[axes];     \
        int64_t strides[axes];   \
    }

enum { MOST_AXES = 8 };

typedef ARRAY_OF(1) Array1;
typedef ARRAY_OF(2) Array2;
typedef ARRAY_OF(3) Array3;
typedef ARRAY_OF(4) Array4;
typedef ARRAY_OF(5) Array5;
typedef ARRAY_OF(6) Array6;
typedef ARRAY_OF(7) Array7;
typedef ARRAY_OF(MOST_AXES) Array8;

typedef struct {
    double real;
    double imaginary;
} Complex;

/* An array in a struct, or with no axes a number. A table of leaves ends with an item size of 0. */
typedef struct {
    size_t offset;
    int axes;
    size_t item_size;
} Leaf;

typedef struct {
    uint8_t *start;
    size_t size;
} Span;

static inline size_t padded(size_t size) {
    return (size + 7) / 8 * 8;
}

/* Every array begins as one of a single axis does, up to its first length. */
static inline Array1 *array_at(const void *holder, const Leaf *leaf) {
    return (Array1 *)((uint8_t *)holder + leaf->offset);
}

static inline Span bytes_of(const void *holder, const Leaf *leaf) {
    const Array1 *array = array_at(holder, leaf);
    return (Span){array->data, (size_t)array->count * leaf->item_size};
}

/* Makes `array` a C-contiguous view of `data`. */
static inline void view(void *array, void *data, size_t item_size, int axes, const int64_t *shape) {
    Array1 *head = array;
    int64_t *lengths = (int64_t *)((uint8_t *)array + offsetof(Array1, shape));
    int64_t *strides = lengths + axes;
    int64_t count = 1;
    for (int axis = axes - 1; axis >= 0; axis--) {
        lengths[axis] = shape[axis];
        strides[axis] = count * (int64_t)item_size;
        count *= shape[axis];
    }
    head->owner = NULL;
    head->python_object = NULL;
    head->count = count;
    head->item_size = (int64_t)item_size;
    head->data = data;
}

static inline Array2 rows_of(void *data, size_t item_size, int64_t rows, int64_t columns) {
    Array2 array;
    view(&array, data, item_size, 2, (int64_t[]){rows, columns});
    return array;
}
