/* Wkb: eps^2 y'' + a(x) y = 0, in a time that does not grow with the frequency, with error estimates.
 *
 * Every function returns a status. After any but WKB_OK, wkb_last_error says why, and the outputs mean nothing.
 * An object is known by a handle, which the caller frees with wkb_free. Objects are immutable, may be shared between
 * threads, and keep alive what they were made from. `capacity` is the number of entries that each output buffer has
 * room for. Texts are UTF-8. The manual of the C# call of the same name has the mathematics.
 *
 * The library cannot be unloaded, and a process that was forked after the first call must not call it.
 */
#ifndef WKB_H
#define WKB_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Never 0, and never given twice. */
typedef uint64_t wkb_handle;

/* Laid out as C's double complex and C++'s std::complex<double>. */
typedef struct { double re, im; } wkb_complex;

/* ---- Errors ---- */

typedef enum {
    WKB_OK = 0,
    WKB_BAD_ARGUMENT = 1,
    WKB_BAD_FORMULA = 2,
    WKB_UNSOLVABLE = 3,
    WKB_CANCELLED = 4,
    WKB_BAD_HANDLE = 5, /* freed, never made, or of the wrong kind */
    WKB_SHORT_BUFFER = 6,
    WKB_OUT_OF_MEMORY = 7,
    WKB_INTERNAL_ERROR = 8
} wkb_status;

/* Why a problem is WKB_UNSOLVABLE. Later releases may add kinds. */
typedef enum {
    WKB_NOT_FINITE = 1,
    WKB_NOT_SMOOTH = 2,
    WKB_WRONG_SIGN = 3,
    WKB_NO_LIMIT = 4,
    WKB_NO_SOLUTION = 5,
    WKB_UNSUPPORTED = 6,
    WKB_TOO_MUCH_WORK = 7,
    WKB_TOLERANCE_OUT_OF_REACH = 8,
    WKB_BEYOND_DOUBLES = 9
} wkb_failure;

typedef struct {
    int32_t status;           /* a wkb_status */
    int32_t kind;             /* a wkb_failure, or 0 */
    int32_t position, length; /* of a mistake in a formula, in UTF-16 units */
    double x, energy;         /* where a problem is unsolvable, or NaN */
    const char *message;
    const char *argument; /* the one at fault, or "" */
} wkb_error;

/* The last failure on this thread. Its texts hold until the next one. */
wkb_status wkb_last_error(wkb_error *result);

/* ---- Handles ---- */

/* Freeing 0 does nothing. */
wkb_status wkb_free(wkb_handle handle);
/* How many handles have not been freed. */
wkb_status wkb_live_handles(size_t *result);
/* One line about any object. `size` counts the final 0, and is set also when the buffer is short. */
wkb_status wkb_describe(wkb_handle handle, char *text, size_t capacity, size_t *size);
/* A list holds states or modes. Each item that is taken is a new handle. */
wkb_status wkb_list_count(wkb_handle list, size_t *result);
wkb_status wkb_list_item(wkb_handle list, size_t index, wkb_handle *result);

/* ---- Options ---- */

/* A member that is 0 has its default, and so have all if the pointer is NULL. They hold for one call. */
typedef struct {
    double tolerance; /* the largest error to accept */
    int32_t max_panels;
    int32_t max_threads;
    wkb_handle token;
    void (*progress)(double fraction, void *context); /* called from any thread, by one at a time */
    void *context;
} wkb_options;

/* Called on the caller's thread, during the call only. To give up, it cancels the call's token and returns anything. */
typedef double (*wkb_callback)(double x, void *context);

wkb_status wkb_token_new(wkb_handle *result);
/* Ends with WKB_CANCELLED every call that has this token, now or later. Call it from any thread, but not from a signal
 * handler. Objects stay usable. */
wkb_status wkb_cancel(wkb_handle token);

/* ---- Functions from data, for formulas to call ---- */

typedef enum { WKB_SPLINE = 0, WKB_LINEAR = 1, WKB_STEPS = 2, WKB_MONOTONE = 3 } wkb_interpolation;

wkb_status wkb_function_table(const double *xs, const double *values, size_t count, wkb_interpolation interpolation,
                              wkb_handle *result);
/* If `noise` is NULL, it is found from the rows. */
wkb_status wkb_function_smooth_table(const double *xs, const double *values, size_t count, const double *noise,
                                     wkb_handle *result);
/* n thicknesses, n + 2 values, and n + 1 roughnesses or none. */
wkb_status wkb_function_layers(const double *thicknesses, size_t count, const double *values, size_t value_count,
                               const double *roughness, size_t roughness_count, double start, wkb_handle *result);
/* If `resolution` is NULL, it is 1/2,000 of the range. */
wkb_status wkb_function_fit(wkb_callback function, void *context, double from, double to, const double *breaks,
                            size_t count, double noise, const double *resolution, const wkb_options *options,
                            wkb_handle *result);

/* ---- Formulas ---- */

/* All but `formula` may be NULL. `damping` is for a coefficient, and the four after it for a potential. */
typedef struct { const char *formula, *variable, *damping, *mass, *stiffness, *weight, *energy; } wkb_formulas;

/* A function if `function` is not 0, and else the number `value`. */
typedef struct { const char *name; double value; wkb_handle function; } wkb_parameter;

/* A model reads its text when it first meets a set of names. After that, new values only bind. */
wkb_status wkb_model_new(const wkb_formulas *formulas, wkb_handle *result);
wkb_status wkb_model_potential(wkb_handle model, const wkb_parameter *parameters, size_t count, wkb_handle *result);
wkb_status wkb_model_coefficient(wkb_handle model, const wkb_parameter *parameters, size_t count, wkb_handle *result);
/* WKB_BAD_FORMULA if a text is valid but hardly what was meant, as an e that is read as Euler's number. */
wkb_status wkb_potential_check(wkb_handle potential);
/* The coefficient (E w - V)/p. */
wkb_status wkb_potential_at_energy(wkb_handle potential, double energy, wkb_handle *result);

/* ---- Initial value problems ---- */

typedef enum { WKB_GIVEN = 0, WKB_REGULAR = 1, WKB_WAVE = 2 } wkb_start;
typedef struct { double from, to; int32_t is_taylor, order; } wkb_panel;

/* `initial` is y and y' at `from`. */
wkb_status wkb_solve(wkb_handle coefficient, double epsilon, double from, double to, const wkb_complex initial[2],
                     const wkb_options *options, wkb_handle *result);
/* `start` is WKB_REGULAR or WKB_WAVE. */
wkb_status wkb_solve_named(wkb_handle coefficient, double epsilon, double from, double to, wkb_start start,
                           const wkb_options *options, wkb_handle *result);
wkb_status wkb_solution_with_initial(wkb_handle solution, const wkb_complex initial[2], wkb_handle *result);
/* ln y and y'/y, which are finite where y overflows. Either buffer may be NULL. */
wkb_status wkb_solution_logarithms(wkb_handle solution, const double *xs, size_t count, wkb_complex *values,
                                   wkb_complex *derivatives, size_t capacity);
/* `count` is set also when the buffer is short. */
wkb_status wkb_solution_panels(wkb_handle solution, wkb_panel *panels, size_t capacity, size_t *count);

/* ---- Spectra. Here and below, `error` receives the largest estimate of a list. ---- */

typedef enum { WKB_NATURAL = 0, WKB_NEUMANN = 1, WKB_OUTGOING = 2, WKB_ROBIN = 3 } wkb_end_kind;
/* WKB_ROBIN is a psi + b p psi' = 0. */
typedef struct { int32_t kind; double a, b; } wkb_end;

/* `ends` is the conditions at `from` and at `to`, or NULL for natural ones. */
wkb_status wkb_spectrum_new(wkb_handle potential, double epsilon, double from, double to, const wkb_end *ends,
                            const wkb_options *options, wkb_handle *result);
wkb_status wkb_spectrum_threshold(wkb_handle spectrum, const wkb_options *options, double *result);
/* INT64_MAX if the levels never end. */
wkb_status wkb_spectrum_count_below(wkb_handle spectrum, double energy, const wkb_options *options, int64_t *result);
wkb_status wkb_spectrum_energies(wkb_handle spectrum, int32_t first, double *results, size_t count,
                                 const wkb_options *options, double *error);
wkb_status wkb_spectrum_state(wkb_handle spectrum, int32_t index, const wkb_options *options, wkb_handle *result);
/* These three give lists. `corners` are opposite ones of a rectangle of energies, or of frequencies. */
wkb_status wkb_spectrum_states(wkb_handle spectrum, int32_t first, int32_t count, const wkb_options *options,
                               wkb_handle *result);
wkb_status wkb_spectrum_modes(wkb_handle spectrum, const wkb_complex corners[2], const wkb_options *options,
                              wkb_handle *result);
wkb_status wkb_spectrum_quasinormal_modes(wkb_handle spectrum, const wkb_complex corners[2],
                                          const wkb_options *options, wkb_handle *result);
wkb_status wkb_spectrum_phase_shift(wkb_handle spectrum, double energy, const wkb_options *options, double *result);
wkb_status wkb_spectrum_continuum_state(wkb_handle spectrum, double energy, int32_t l, const wkb_options *options,
                                        wkb_handle *result);
wkb_status wkb_spectrum_s_matrix(wkb_handle spectrum, int32_t l, const double *energies, size_t count,
                                 wkb_complex *results, size_t capacity, const wkb_options *options, double *error);
wkb_status wkb_spectrum_low_energy(wkb_handle spectrum, const wkb_options *options, wkb_handle *result);
wkb_status wkb_spectrum_green(wkb_handle spectrum, const wkb_complex *energy, const wkb_options *options,
                              wkb_handle *result);

/* ---- Devices. A wave of amplitude 1 enters at `to`. ---- */

wkb_status wkb_device_new(wkb_handle potential, double epsilon, double from, double to, const wkb_options *options,
                          wkb_handle *result);
/* `error` is that of ln T. */
wkb_status wkb_device_transmission(wkb_handle device, const double *energies, size_t count, double *results,
                                   size_t capacity, const wkb_options *options, double *error);
wkb_status wkb_device_log_reflection(wkb_handle device, const double *energies, size_t count, double *results,
                                     size_t capacity, const wkb_options *options, double *error);
wkb_status wkb_device_amplitudes(wkb_handle device, const double *energies, size_t count, wkb_complex *transmitted,
                                 wkb_complex *reflected, size_t capacity, const wkb_options *options, double *error);
/* The buffers receive y and y' at `to`. With WKB_GIVEN they first hold them at `from`. */
wkb_status wkb_device_propagate(wkb_handle device, wkb_start start, const double *energies, size_t count,
                                wkb_complex *values, wkb_complex *derivatives, size_t capacity,
                                const wkb_options *options, double *error);
wkb_status wkb_scatter(wkb_handle potential, double epsilon, double from, double to, double energy,
                       const wkb_options *options, wkb_handle *result);
wkb_status wkb_densities(wkb_handle potential, double epsilon, double from, double to, wkb_callback distribution,
                         void *context, double max_energy, const double *xs, size_t count, double *charge,
                         size_t capacity, double *current, const wkb_options *options, double *error);

/* ---- Lattices ---- */

wkb_status wkb_lattice_new(wkb_handle potential, double epsilon, double from, double to, const wkb_options *options,
                           wkb_handle *result);
wkb_status wkb_lattice_energies(wkb_handle lattice, int32_t band, const double *phases, size_t count, double *results,
                                size_t capacity, const wkb_options *options, double *error);
wkb_status wkb_lattice_state(wkb_handle lattice, int32_t band, double phase, const wkb_options *options,
                             wkb_handle *result);

/* ---- Results ---- */

typedef enum {
    WKB_ERROR = 1,              /* every result */
    WKB_ENERGY = 2,             /* bound, Bloch and continuum states, modes, Green's functions */
    WKB_VALUE_ERROR = 3,        /* bound, Bloch and continuum states, modes */
    WKB_IMAGINARY_ERROR = 4,    /* modes */
    WKB_FREQUENCY = 5,          /* modes */
    WKB_S_MATRIX = 6,           /* continuum states */
    WKB_PHASE_SHIFT = 7,        /* continuum states */
    WKB_TRANSMISSION = 8,       /* scattering states */
    WKB_LOG_TRANSMISSION = 9,   /* scattering states */
    WKB_REFLECTION = 10,        /* scattering states */
    WKB_SCATTERING_LENGTH = 11, /* the limit of low energy */
    WKB_EFFECTIVE_RANGE = 12,   /* the limit of low energy */
    WKB_DEVIATION = 13          /* functions */
} wkb_property;

wkb_status wkb_get(wkb_handle handle, wkb_property property, wkb_complex *result);

/* Either buffer may be NULL. The real one is for bound states and functions. The other is for solutions, all other
 * states, modes, potentials and coefficients. Functions, potentials and coefficients have no derivatives. */
wkb_status wkb_evaluate_real(wkb_handle handle, const double *xs, size_t count, double *values, double *derivatives,
                             size_t capacity);
wkb_status wkb_evaluate(wkb_handle handle, const double *xs, size_t count, wkb_complex *values,
                        wkb_complex *derivatives, size_t capacity);
/* G(xs[i], ys[i]), and its derivative by x. */
wkb_status wkb_green_evaluate(wkb_handle green, const double *xs, const double *ys, size_t count, wkb_complex *values,
                              wkb_complex *derivatives, size_t capacity);

/* Derivatives by named parameters: of E for a bound or a Bloch state, */
wkb_status wkb_gradient_real(wkb_handle state, const char *const *names, size_t count, double *results,
                             size_t capacity, double *error);
/* of E for a mode and of S for a continuum state, */
wkb_status wkb_gradient(wkb_handle state, const char *const *names, size_t count, wkb_complex *results,
                        size_t capacity, double *error);
/* of (ln T)/2 + i arg t and of r, either of which may be NULL, */
wkb_status wkb_scattering_gradient(wkb_handle state, const char *const *names, size_t count,
                                   wkb_complex *log_transmitted, wkb_complex *reflected, size_t capacity,
                                   double *error);
/* and of y(x). */
wkb_status wkb_solution_gradient(wkb_handle solution, double x, const char *const *names, size_t count,
                                 wkb_complex *results, size_t capacity, double *error);

/* The integral of psi f phi w for two bound states. Of the options, only the token is used. */
wkb_status wkb_matrix_element(wkb_handle state, wkb_handle other, wkb_callback function, void *context,
                              const wkb_options *options, double *result);
/* The same for all pairs of bound or continuum states, by rows of `left`, which is conjugated. `f` is a coefficient. */
wkb_status wkb_matrix_elements(const wkb_handle *left, size_t rows, const wkb_handle *right, size_t columns,
                               wkb_handle f, wkb_complex *results, size_t capacity, const wkb_options *options,
                               double *error);

#ifdef __cplusplus
}
#endif

#endif
