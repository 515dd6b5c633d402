/* Stands in for the library, and feeds it NaN wherever a strain increment exceeds LIMIT. For a
   material of the name below, it also asks for a cut wherever CalculiX can make one. */
#include <math.h>
#include <string.h>

#include "phasemat.h"

static const char DEMANDING[] = "@ABAQUS_PHASEMAT_UMAT@NPHASE_DEMANDING";

void UMAT(double *stress, double *statev, double *ddsdde, double *sse, double *spd, double *scd,
          double *rpl, double *ddsddt, double *drplde, double *drpldt, const double *stran,
          const double *dstran, const double *time, const double *dtime, const double *temp,
          const double *dtemp, const double *predef, const double *dpred, const char *cmname,
          const int *ndi, const int *nshr, const int *ntens, const int *nstatv, const double *props,
          const int *nprops, const double *coords, const double *drot, double *pnewdt,
          const double *celent, const double *dfgrd0, const double *dfgrd1, const int *noel,
          const int *npt, const int *layer, const int *kspt, const int *jstep, const int *kinc)
{
    double spoilt[6];
    for (int i = 0; i < 6; i++)
        spoilt[i] = fabs(dstran[i]) > LIMIT ? NAN : dstran[i];
    umat_(stress, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, stran, spoilt, time,
          dtime, temp, dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv, props, nprops,
          coords, drot, pnewdt, celent, dfgrd0, dfgrd1, noel, npt, layer, kspt, jstep, kinc);
    if (strncmp(cmname, DEMANDING, strlen(DEMANDING)) == 0 && *pnewdt == -1.0)
        *pnewdt = 0.9;
}
