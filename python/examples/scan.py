"""The transmission of a double barrier against its well's width, on a Dask cluster. Each task gets one potential."""

import matplotlib.pyplot as plt
import numpy as np
from distributed import Client, LocalCluster

import wkb

ENERGIES = np.linspace(0.001, 0.4, 2000)


def transmission(potential):
    """In nm and eV, for GaAs. The cluster shares out the cores, so each task keeps to one."""
    return wkb.Device(potential, (-20, 20), epsilon=0.7541, max_threads=1).transmission(ENERGIES)


if __name__ == "__main__":
    diode = wkb.Potential("w/2 < abs(x) < w/2 + 2 ? 0.3 : 0", {"w": 5})
    widths = np.linspace(2, 20, 150)
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
        rows = client.gather(client.map(transmission, [diode.bind(w=width) for width in widths]))

    print(f"{len(rows) * len(ENERGIES)} transmissions, with errors below {max(row.error for row in rows):.1e}")
    assert np.allclose(rows[0], transmission(diode.bind(w=widths[0])))

    plt.pcolormesh(widths, ENERGIES, np.log10(rows).T, vmin=-4)
    plt.colorbar(label="log₁₀ T")
    plt.xlabel("width of the well (nm)")
    plt.ylabel("energy (eV)")
    plt.savefig("scan.png")
