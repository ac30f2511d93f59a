/* The first levels of the harmonic oscillator. docs/python.md says how to build it. */
#include <math.h>
#include <stdio.h>
#include "wkb.h"

int main(void) {
    wkb_handle model = 0, well = 0, spectrum = 0;
    double energies[3], error;
    wkb_error why;
    int failed = wkb_model_new(&(wkb_formulas){.formula = "x^2"}, &model) || wkb_model_potential(model, NULL, 0, &well)
        || wkb_spectrum_new(well, 1, -INFINITY, INFINITY, NULL, NULL, &spectrum)
        || wkb_spectrum_energies(spectrum, 0, energies, 3, NULL, &error);
    if (!failed) printf("%.10f %.10f %.10f +- %.1e\n", energies[0], energies[1], energies[2], error);
    else if (wkb_last_error(&why) == WKB_OK) fprintf(stderr, "%s\n", why.message);
    return wkb_free(spectrum) | wkb_free(well) | wkb_free(model) | failed;
}
