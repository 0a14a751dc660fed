"""One simulated economy with known parameters, written in the layouts of WRDS."""
