/* The call to umat_, and Newton's method on its DDSDDE for components under stress control. */

#include "element.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

enum { MAX_ITERATIONS = 25 };
static const double NO_CUT = 1e36;

/* Written from the ABAQUS argument list, not from phasemat.h, so that each checks the other. */
typedef void Umat(double *stress, double *statev, double *ddsdde, double *sse, double *spd,
                  double *scd, double *rpl, double *ddsddt, double *drplde, double *drpldt,
                  const double *stran, const double *dstran, const double *time,
                  const double *dtime, const double *temp, const double *dtemp,
                  const double *predef, const double *dpred, const char *cmname, const int *ndi,
                  const int *nshr, const int *ntens, const int *nstatv, const double *props,
                  const int *nprops, const double *coords, const double *drot, double *pnewdt,
                  const double *celent, const double *dfgrd0, const double *dfgrd1,
                  const int *noel, const int *npt, const int *layer, const int *kspt,
                  const int *kstep, const int *kinc, size_t cmname_length);

static Umat *umat;

bool load_umat(const char *path)
{
#ifdef _WIN32
    HMODULE library = LoadLibraryA(path);
    FARPROC symbol = library ? GetProcAddress(library, "umat_") : NULL;
    if (!symbol) {
        fprintf(stderr, "harness: %s: Windows error %lu\n", path, GetLastError());
        return false;
    }
#else
    void *library = dlopen(path, RTLD_NOW);
    void *symbol = library ? dlsym(library, "umat_") : NULL;
    if (!symbol) {
        fprintf(stderr, "harness: %s\n", dlerror());
        return false;
    }
#endif
    /* ISO C has no cast from an object pointer to a function pointer. */
    memcpy(&umat, &symbol, sizeof umat);
    return true;
}

Element new_element(const char *name, const double *props, int nprops, int nstatv, int ndi, int nshr)
{
    Element element = {.props = props, .nprops = nprops, .nstatv = nstatv, .ndi = ndi, .nshr = nshr};
    memset(element.cmname, ' ', sizeof element.cmname);
    for (size_t i = 0; i < sizeof element.cmname && name[i]; i++)
        element.cmname[i] = name[i];
    return element;
}

bool call_umat(Element *e, const double *dstran, double dtime)
{
    static const double identity[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, zeros[3] = {0}, celent = 1;
    const int ntens = e->ndi + e->nshr, one = 1;
    const double time[2] = {e->time, e->time};
    double rpl, ddsddt[6], drplde[6], drpldt;

    e->pnewdt = NO_CUT;
    e->kinc++;
    umat(e->stress, e->statev, e->ddsdde, &e->energies[0], &e->energies[1], &e->energies[2], &rpl,
         ddsddt, drplde, &drpldt, e->strain, dstran, time, &dtime, &e->temperature, zeros, zeros,
         zeros, e->cmname, &e->ndi, &e->nshr, &ntens, &e->nstatv, e->props, &e->nprops, zeros,
         identity, &e->pnewdt, &celent, identity, identity, &one, &one, &one, &one, &one, &e->kinc,
         sizeof e->cmname);
    if (e->pnewdt < 1)
        return false;
    for (int i = 0; i < ntens; i++)
        e->strain[i] += dstran[i];
    e->time += dtime;
    return true;
}

/* The change of strain that meets the goals if the response is linear from here. */
static void linear_change(const Element *e, const bool *strain_given, const double *goal, double *change)
{
    const int n = e->ndi + e->nshr;
    double matrix[6][6];
    for (int i = 0; i < n; i++) {
        change[i] = goal[i] - (strain_given[i] ? e->strain[i] : e->stress[i]);
        for (int j = 0; j < n; j++)
            matrix[i][j] = strain_given[i] ? i == j : e->ddsdde[i + n * j];
    }
    /* Gauss-Jordan; the diagonal of a stable material's stiffness needs no pivoting. */
    for (int pivot = 0; pivot < n; pivot++)
        for (int i = 0; i < n; i++) {
            const double factor = i == pivot ? 0 : matrix[i][pivot] / matrix[pivot][pivot];
            change[i] -= factor * change[pivot];
            for (int j = 0; j < n; j++)
                matrix[i][j] -= factor * matrix[pivot][j];
        }
    for (int i = 0; i < n; i++)
        change[i] /= matrix[i][i];
}

static bool balanced(const Element *e, const bool *strain_given, const double *goal)
{
    double residual = 0, scale = 0;
    for (int i = 0; i < e->ndi + e->nshr; i++) {
        residual += strain_given[i] ? 0 : fabs(e->stress[i] - goal[i]);
        scale += fabs(e->stress[i]);
    }
    return residual <= 1e-10 * scale;
}

static bool run_increment(Element *e, const bool *strain_given, const double *goal, double dtime)
{
    const Element start = *e;
    double dstran[6] = {0}, change[6];
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
        linear_change(e, strain_given, goal, change);
        for (int i = 0; i < e->ndi + e->nshr; i++)
            dstran[i] += change[i];
        *e = start;
        if (!call_umat(e, dstran, dtime))
            return false;
        if (balanced(e, strain_given, goal))
            return true;
    }
    return false;
}

bool run_step(Element *e, const Step *step, void (*watch)(const Element *))
{
    /* As a host does, open with a call that only fetches a stiffness. */
    Element probe = *e;
    if (!call_umat(&probe, (const double[6]){0}, 0))
        return false;
    memcpy(e->ddsdde, probe.ddsdde, sizeof e->ddsdde);

    double from[6], goal[6];
    for (int i = 0; i < 6; i++)
        from[i] = step->strain_given[i] ? e->strain[i] : e->stress[i];
    for (int increment = 1; increment <= step->increments; increment++) {
        for (int i = 0; i < 6; i++)
            goal[i] = from[i] + (step->end[i] - from[i]) * increment / step->increments;
        if (!run_increment(e, step->strain_given, goal, step->duration / step->increments))
            return false;
        if (watch)
            watch(e);
    }
    return true;
}
