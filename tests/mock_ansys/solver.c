/* A mock of ANSYS Mechanical APDL: one point of a user material.
 *
 *     solver MATERIAL.mac < JOB
 *
 * It loads usermat from the folder in ANS_USER_PATH, and reads the material's APDL commands. The job
 * is "nDirect nShear hrmflg Temp", and then for each step "dTime dTemp dStrain(ncomp)". A step is
 * bisected as often as keycut asks. After each, a line gives the number of substeps, sedEl, sedPl,
 * epseq, epsZZ, tsstif(2), stress(ncomp), epsPl(ncomp) and the state.
 * Build it with `cc solver.c -ldl`, or on Windows without -ldl.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

enum { MAX_VALUES = 1000, PER_TBDATA = 6, LINE_LENGTH = 640 };
static const double LEAST_SHARE = 1e-4;

typedef int *I;
typedef double *D;
typedef void (*Usermat)(I, I, I, I, I, I, I, I, I, I, I, I, I, D, D, D, D, D, D, D, D, D, D, D, D, D,
                        D, D, D, D, D, D, D, D, D, D, D, D, D, D, D);

typedef struct {
    int id, nProp, nStatev;
    double prop[MAX_VALUES];
} Material;

/* What the host keeps from one substep to the next. */
typedef struct {
    double Time, Temp, sedEl, sedPl, epseq, Strain[6], stress[6], epsPl[6], ustatev[MAX_VALUES];
} Point;

static void stop(const char *problem, const char *detail)
{
    fprintf(stderr, "*** ERROR *** %s%s\n", problem, detail);
    exit(1);
}

static Usermat load(void)
{
    const char *folder = getenv("ANS_USER_PATH");
    char path[4096];
    Usermat usermat = NULL;
    if (!folder)
        stop("ANS_USER_PATH is not set", "");
#ifdef _WIN32
    snprintf(path, sizeof path, "%s\\usermatLib.dll", folder);
    HMODULE library = LoadLibraryA(path);
    FARPROC symbol = library ? GetProcAddress(library, "USERMAT") : NULL;
#else
    snprintf(path, sizeof path, "%s/libansuser.so", folder);
    void *library = dlopen(path, RTLD_NOW);
    void *symbol = library ? dlsym(library, "usermat_") : NULL;
#endif
    if (!symbol)
        stop("no usermat in ", path);
    memcpy(&usermat, &symbol, sizeof usermat);
    return usermat;
}

static void read_tbdata(Material *material, char *fields)
{
    long place = strtol(fields, &fields, 10);
    for (int count = 0; *fields == ','; count++, place++) {
        if (count == PER_TBDATA || place < 1 || place > material->nProp)
            stop("TBDATA has too many values: ", fields);
        material->prop[place - 1] = strtod(fields + 1, &fields);
    }
    if (*fields)
        stop("not a number: ", fields);
}

static void read_material(Material *material, const char *path)
{
    FILE *file = fopen(path, "r");
    char line[LINE_LENGTH];
    int id;
    if (!file)
        stop("cannot read ", path);
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "!\r\n")] = 0;
        if (!*line || sscanf(line, "TB,USER,%d,1,%d", &material->id, &material->nProp) == 2) {
            if (material->nProp > MAX_VALUES)
                stop("too many constants: ", line);
        } else if (!strncmp(line, "TBDATA,", 7)) {
            read_tbdata(material, line + 7);
        } else if (sscanf(line, "TB,STATE,%d,,%d", &id, &material->nStatev) == 2 ||
                   sscanf(line, "MP,DENS,%d,", &id) == 1) {
            if (id != material->id || material->nStatev > MAX_VALUES)
                stop("wrong material or count: ", line);
        } else {
            stop("unknown command: ", line);
        }
    }
    fclose(file);
}

static void print(const double *values, int count)
{
    for (int i = 0; i < count; i++)
        printf(" %.17g", values[i]);
}

int main(int argc, char **argv)
{
    static Material material;
    static Point point;
    int nDirect, nShear, element = 12, at = 3, one = 1, ldstep = 0;
    double hrmflg, step[8];
    if (argc != 2 || scanf("%d %d %lf %lf", &nDirect, &nShear, &hrmflg, &point.Temp) != 4)
        stop("usage: solver MATERIAL.mac < JOB", "");
    int ncomp = nDirect + nShear;
    if (ncomp < 1 || ncomp > 6)
        stop("no such element", "");
    read_material(&material, argv[1]);
    const Usermat usermat = load();
#ifdef __x86_64__
    /* As a Fortran program may run. */
    _mm_setcsr(_mm_getcsr() & ~(_MM_MASK_INVALID | _MM_MASK_DIV_ZERO | _MM_MASK_OVERFLOW));
#endif

    for (;;) {
        for (int i = 0; i < 2 + ncomp; i++)
            if (scanf("%lf", &step[i]) != 1)
                return i > 0;
        double left = 1, share = 1, epsZZ = 0, tsstif[2] = {0};
        int isubst = 1;
        for (ldstep++; left > 0;) {
            Point trial = point;
            double dTime = share * step[0], dTemp = share * step[1], dStrain[6], dsdePl[36];
            double F[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, unused[9] = {0}, cutFactor = 0;
            int keycut = -1;
            for (int i = 0; i < ncomp; i++)
                dStrain[i] = share * step[2 + i];
            /* A pure output: the host does not pass the last one back. */
            epsZZ = 0;
            usermat(&material.id, &element, &at, &one, &one, &ldstep, &isubst, &keycut, &nDirect,
                    &nShear, &ncomp, &material.nStatev, &material.nProp, &trial.Time, &dTime,
                    &trial.Temp, &dTemp, trial.stress, trial.ustatev, dsdePl, &trial.sedEl,
                    &trial.sedPl, &trial.epseq, trial.Strain, dStrain, trial.epsPl, material.prop,
                    unused, unused, F, F, tsstif, &epsZZ, &cutFactor, unused, &hrmflg, unused,
                    unused, unused, unused, unused);
            if (keycut == 0) {
                point = trial;
                point.Time += dTime;
                point.Temp += dTemp;
                for (int i = 0; i < ncomp; i++)
                    point.Strain[i] += dStrain[i];
                left -= share;
                share = share < left ? share : left;
                isubst++;
            } else if (keycut != 1) {
                stop("keycut was not set", "");
            } else if ((share *= cutFactor > 0 && cutFactor < 1 ? cutFactor : 0.5) < LEAST_SHARE) {
                stop("the solution does not converge", "");
            }
        }
        printf("%d", isubst - 1);
        print((double[]){point.sedEl, point.sedPl, point.epseq, epsZZ, tsstif[0], tsstif[1]}, 6);
        print(point.stress, ncomp);
        print(point.epsPl, ncomp);
        print(point.ustatev, material.nStatev);
        printf("\n");
    }
}
