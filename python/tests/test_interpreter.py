"""Signals, forks, threads, callbacks, pickles and memory: nothing may crash or hang the interpreter."""

import copy
import math
import os
import pickle
import platform
import shutil
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wkb

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX")

# Each of these levels takes thousands of steps, so the list would take days.
ENDLESS = """
        import os, signal, threading, time
        import numpy as np
        import wkb

        signal.signal(signal.SIGINT, signal.default_int_handler)
        spectrum = wkb.Spectrum("x^2 + sin(300*x)", (-9, 9))

        def endless(**options):
            spectrum.energies(10**8, **options)

        def press(after=0.3):
            threading.Timer(after, os.kill, (os.getpid(), signal.SIGINT)).start()
"""


@posix
@pytest.mark.parametrize(
    "call",
    [
        "endless()",
        "endless(progress=lambda done: None)",
        "wkb.function(abs, (1, 2), resolution=1e-8)",
        "wkb.function(lambda x: endless(), (0, 1))",
        "any(wkb.solve('1', (0, 1), (1, 0)) is None for _ in iter(int, 1))",
    ],
)
def test_ctrl_c_stops_a_call_and_leaves_all_usable(run_python, call):
    assert run_python(ENDLESS + f"""
        before = spectrum.state(0)
        for attempt in range(5):
            try:
                press(0.1)
                {call}
            except KeyboardInterrupt:
                print(spectrum.state(0).energy == before.energy, before(0) > 0, signal.set_wakeup_fd(-1))
    """).splitlines() == ["True True -1"] * 5


@posix
def test_a_handler_that_does_not_raise_lets_the_call_go_on_from_its_own_start(run_python):
    assert run_python(ENDLESS + """
        presses, reports = [], []
        signal.signal(signal.SIGINT, lambda *_: presses.append(1))

        def report(done):
            reports.append(done)
            if len(reports) == 1:
                os.kill(os.getpid(), signal.SIGINT)
                time.sleep(0.5)

        k = np.linspace(1, 2, 1000)
        values, _ = wkb.Device("0", (0, 1)).propagate(k**2, (1, 0), progress=report)
        print(presses, np.allclose(values, np.cos(k)))
    """) == "[1] True"


@posix
def test_an_event_loop_still_hears_a_signal_that_comes_during_a_call(run_python):
    assert run_python("""
        import asyncio, os, signal, wkb

        async def main():
            heard = asyncio.Event()
            asyncio.get_running_loop().add_signal_handler(signal.SIGUSR1, heard.set)
            wkb.Spectrum("x^2").energies(2, progress=lambda done: os.kill(os.getpid(), signal.SIGUSR1))
            print(await heard.wait())

        asyncio.run(main())
    """) == "True"


@posix
def test_a_forked_pool_works_before_the_first_call_and_says_what_to_do_after_it(run_python):
    assert run_python("""
        import multiprocessing, wkb

        def ground(potential):
            return round(wkb.Spectrum(potential).state(0).energy, 9)

        def scan(method, potential):
            with multiprocessing.get_context(method).Pool(1) as pool:
                try:
                    print(pool.map(ground, [potential]))
                except wkb.WkbError as error:
                    print("spawn" in str(error))

        if __name__ == "__main__":
            scan("fork", "x^2")
            well = wkb.Potential("U(x)*x^2", {"U": wkb.layers([], [4, 4])})
            for method in ("fork", "spawn", "forkserver"):
                scan(method, well)
            print(ground(well))
    """).splitlines() == ["[1.0]", "True", "[2.0]", "[2.0]", "2.0"]


@posix
def test_a_forked_child_may_drop_its_objects_and_exit(run_python):
    assert run_python("""
        import os, sys, wkb

        states = wkb.Spectrum("x^2").states(100)
        if os.fork() == 0:
            del states
            sys.exit(7)
        print(os.waitstatus_to_exitcode(os.wait()[1]), round(states[3].energy))
    """) == "7 7"


def test_the_interpreter_exits_while_daemon_threads_are_in_calls(run_python):
    assert run_python(ENDLESS + """
        sampling = threading.Event()
        threading.Thread(target=endless, daemon=True).start()
        fit = lambda: wkb.function(lambda x: sampling.set() or x, (1, 2), resolution=1e-8)
        threading.Thread(target=fit, daemon=True).start()
        print(sampling.wait())
    """) == "True"


def test_threads_that_share_objects_get_what_one_thread_gets():
    spectrum, device = wkb.Spectrum("x^2"), wkb.Device("sech(x)^2", epsilon=0.1)
    shared, xs = spectrum.state(4), np.linspace(0.1, 3, 500)

    def work(index):
        with pytest.raises(ValueError, match=rf"energies\[{index}\]"):
            device.transmission([1] * index + [math.nan])
        return np.hstack([spectrum.state(index).energy, shared(xs), device.transmission(xs)])

    with ThreadPoolExecutor(8) as pool:
        rows = np.array(list(pool.map(work, range(64))))
    assert_allclose(rows[:, 0], 2 * np.arange(64) + 1)
    assert_array_equal(rows[:, 1:], np.tile(work(0)[1:], (64, 1)))


@pytest.mark.parametrize("kind", [ZeroDivisionError, StopIteration, KeyboardInterrupt, SystemExit, GeneratorExit])
def test_what_a_callback_raises_ends_the_call_and_is_raised_again(kind):
    failure, calls = kind(), []

    def fail(x):
        calls.append(x)
        raise failure

    state, device = wkb.Spectrum("x^2").state(0), wkb.Device("sech(x)^2", (-9, 9))
    for call in (
        lambda: wkb.function(fail, (0, 1)),
        lambda: state.matrix_element(state, fail),
        lambda: device.densities(fail, 1),
        lambda: device.transmission(np.linspace(1, 2, 9999), progress=fail),
    ):
        calls.clear()
        with pytest.raises(kind) as caught:
            call()
        assert (caught.value, len(calls)) == (failure, 1)
    assert state.matrix_element(state, lambda x: x * x) == pytest.approx(0.5)


def test_a_callback_may_call_wkb_but_not_without_end():
    level = wkb.function(lambda k: wkb.Spectrum("0", (0, k)).state(0).energy, (1, 2), noise=1e-10, resolution=np.inf)
    assert level(1.5) == pytest.approx((np.pi / 1.5) ** 2)

    def deeper(x):
        return wkb.function(deeper, (0, 1))(x)

    with pytest.raises(RecursionError):
        deeper(0)


def test_progress_rises_to_one_and_one_thread_means_the_callers():
    reports = []
    device = wkb.Device("sech(x)^2", progress=lambda done: reports.append((done, threading.get_ident())))
    device.transmission(np.linspace(0.1, 2, 20000), max_threads=1)
    fractions, threads = zip(*reports, strict=True)
    assert list(fractions) == sorted(fractions)
    assert 0 < fractions[0] < fractions[-1] == 1
    assert set(threads) == {threading.get_ident()}


@pytest.mark.parametrize("protocol", [2, pickle.HIGHEST_PROTOCOL])
def test_functions_formulas_and_problems_pickle_as_their_arguments(protocol):
    def again(value):
        return pickle.loads(pickle.dumps(value, protocol))

    xs = np.linspace(0, 2, 21)
    data = {
        "A": wkb.table(xs, xs, "linear"), "B": wkb.smooth_table(xs, xs**2), "C": wkb.layers([1], [0, 3, 5]),
        "D": wkb.function(math.exp, (0, 2)), "k": 1,
    }
    xs[:] = 0
    potential = wkb.Potential("A(r) + B(r) + C(r) + D(r) + k", data, variable="r", mass="2").bind(k=7)
    expected = 0.5 + 0.25 + 3 + math.exp(0.5) + 7
    assert again(potential)(0.5) == copy.deepcopy(potential)(0.5) == pytest.approx(expected)
    assert again(potential.at_energy(1))(0.5) == pytest.approx(2 * (1 - expected))
    assert wkb.solve(again(wkb.Coefficient("0", damping="1/2")), (0, 1), (1, -1))(1) == pytest.approx(1 / math.e)
    levels = again(again(wkb.Spectrum("0", (0, np.pi), 2, ends=("natural", "neumann"))).energies(2))
    assert_allclose(levels, [1, 9], atol=levels.error, rtol=1e-15)


def test_errors_pickle_and_a_state_says_that_it_does_not():
    for call in (lambda: wkb.Potential("x +* 2"), lambda: wkb.Spectrum("i*x^2").state(0)):
        with pytest.raises((wkb.FormulaError, wkb.WkbError)) as caught:
            call()
        copied = pickle.loads(pickle.dumps(caught.value))
        assert (type(copied), str(copied), repr(vars(copied))) == (
            caught.type, str(caught.value), repr(vars(caught.value))
        )
    with pytest.raises(TypeError, match="BoundState cannot be pickled"):
        pickle.dumps(wkb.Spectrum("x^2").state(0))


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_300000_solves_do_not_grow_the_memory(run_python):
    handles, megabytes = run_python("""
        import ctypes, mmap, wkb
        from wkb._native import library

        chirp = wkb.Coefficient("exp(k*x)", {"k": 5})

        def after(solves):
            for index in range(solves):
                wkb.solve(chirp.bind(k=1 + index % 5), (0, 1), (1, 0), 0.01)(1.0)
            handles = ctypes.c_size_t()
            library.wkb_live_handles(ctypes.byref(handles))
            with open("/proc/self/statm") as pages:
                return handles.value, int(pages.read().split()[1]) * mmap.PAGESIZE / 1e6

        first, last = after(100_000), after(300_000)
        print(last[0] - first[0], last[1] - first[1])
    """).split()
    assert int(handles) == 0
    assert float(megabytes) < 10


@pytest.mark.skipif(platform.machine() != "x86_64" or not shutil.which("qemu-x86_64"), reason="needs qemu-x86_64")
@pytest.mark.parametrize(("processor", "expected"), [("Nehalem", "baseline"), ("Haswell", "x86-64-v3")])
def test_an_older_processor_gets_a_library_that_it_can_run(run_python, processor, expected):
    script = """
        import wkb
        print(wkb.instruction_set(), wkb.Spectrum("x^2").energies(3).value.round(9))
    """
    assert run_python(script, "qemu-x86_64", "-cpu", processor) == f"{expected} [1. 3. 5.]"
