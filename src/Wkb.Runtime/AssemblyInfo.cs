// The solver's scratch space is written before it is read, and clearing it would cost as much as a panel.
[module: SkipLocalsInit]
