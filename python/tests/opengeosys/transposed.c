/* Stands between a behaviour and the library, and returns a solid's tangent by columns. */
#undef phasemat_mgis
#include "phasemat.h"

int transposed(PhasematMgisData *data, const char *name, const double *props, size_t nprops,
               size_t nstate, int layout)
{
    const int status = phasemat_mgis(data, name, props, nprops, nstate, layout);
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < i; j++) {
            const double entry = data->stiffness[6 * i + j];
            data->stiffness[6 * i + j] = data->stiffness[6 * j + i];
            data->stiffness[6 * j + i] = entry;
        }
    return status;
}
