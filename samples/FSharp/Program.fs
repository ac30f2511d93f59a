open Wkb

// A Pöschl–Teller well, whose levels are -(n - index)².
let well = WkbFormula.Potential("-n*(n + 1)*sech(x)^2", readOnlyDict [ "n", 4.0 ])
let spectrum = WkbSpectrum(well, 1.0, -infinity, infinity)

for index in 0 .. 3 do
    let state = spectrum.State index
    printfn "E%d = %.14f ± %.14f" index state.Energy state.ErrorEstimate
    if abs (state.Energy + float (pown (4 - index) 2)) > state.ErrorEstimate then exit 1
