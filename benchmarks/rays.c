// A million rays through the generated map, or through an exact trace. rays.py writes lens.h and map.c.
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "lens.h"
#include "map.c"

static inline void exact(double x, double y, double s, double t, double out[4])
{
    double z = 0, u = sqrt(1 - s * s - t * t);
#pragma GCC unroll 16
    for (int i = 0; i < SURFACES; i++) {
        const double c = LENS[i][0], nu = LENS[i][1];
        if (c != 0 || nu != 1) {
            const double f = c * (x * x + y * y + z * z) - 2 * z, g = u - c * (x * s + y * t + z * u);
            const double cosine = c != 0 ? sqrt(g * g - c * f) : u, length = f / (g + cosine);
            const double k = sqrt(1 - nu * nu * (1 - cosine * cosine)) - nu * cosine;
            x += length * s, y += length * t, z += length * u;
            s = nu * s - k * c * x, t = nu * t - k * c * y, u = nu * u - k * c * z + k;
        }
        z -= LENS[i][2];
    }
    const double length = z / u;
    out[0] = x - length * s, out[1] = y - length * t, out[2] = s, out[3] = t;
}

static double in[4][RAYS], result[4][RAYS];

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

// Reads the rays from the file that is named, and writes the least time of some runs, and then the results.
// With `flatten`, either side is inlined into the loop, where the compiler may vectorise it.
__attribute__((flatten)) int main(int count, char **words)
{
    FILE *file = count == 2 ? fopen(words[1], "rb") : NULL;
    if (!file || fread(in, sizeof in, 1, file) != 1)
        return 1;
    double least = 1e9;
    for (int run = 0; run < 9; run++) {
        const double start = now();
        for (int i = 0; i < RAYS; i++) {
            double out[4];
            SIDE(in[0][i], in[1][i], in[2][i], in[3][i], out);
            for (int j = 0; j < 4; j++)
                result[j][i] = out[j];
        }
        least = fmin(least, now() - start);
    }
    return fwrite(&least, sizeof least, 1, stdout) + fwrite(result, sizeof result, 1, stdout) != 2;
}
