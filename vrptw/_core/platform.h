/* What differs between builds: OpenMP is optional, and each system has its own clock. */
#ifndef VRPTW_PLATFORM_H
#define VRPTW_PLATFORM_H

#include <time.h>

#ifdef _OPENMP
#define VRPTW_HAS_OPENMP 1
#else
#define VRPTW_HAS_OPENMP 0
#endif

#if defined(_OPENMP) && !defined(_WIN32)
#include <pthread.h>

/* GNU OpenMP ends the process if it cannot start a thread, so we try first. Each thread
   starts the next, so that all are alive at once. */
static void *vrptw_start_threads(void *count) {
    pthread_t thread;
    void *missing = count;
    if (count && !pthread_create(&thread, NULL, vrptw_start_threads, (void *)((size_t)count - 1)))
        pthread_join(thread, &missing);
    return missing;
}
#define vrptw_can_start_threads(count) (vrptw_start_threads((void *)(size_t)(count)) == NULL)
#else
#define vrptw_can_start_threads(count) 1
#endif

/* Vector code is chosen when the module loads. Both versions give the same bits. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
#define VRPTW_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VRPTW_VECTORISED
#endif

static inline double vrptw_seconds(void) {
    struct timespec now;
#ifdef _WIN32
    timespec_get(&now, TIME_UTC);
#else
    clock_gettime(CLOCK_MONOTONIC, &now);
#endif
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
