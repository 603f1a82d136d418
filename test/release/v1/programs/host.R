# A host that uses every function of the script, and calls deSolve itself. It prints a line of CSV for each result.
source("bay.R")
show <- function(label, values) cat(paste(c(label, sprintf("%.12e", values)), collapse = ","), "\n", sep = "")
states <- c("CH2O", "O2", "total(H+)", "total(CO2)", "T")
species <- c("CH2O", "O2", "CO2", "HCO3-", "CO3-2", "H+")

rpar <- bay_rpar(parameters = c(k = 0.02), inputs = c(depth = 4), x = 0, place = 1)
state <- bay_initial(rpar = rpar, t = 0)
show("initial", state[states])
result <- bay_run(times = 0:2, rpar = rpar, state = state, method = "lsode", rtol = 1e-10, atol = 1e-12)
show("run", result[3, c("time", species, "T")])
show("invariants", bay_invariants(species = result[3, species], rpar = rpar, t = 2)[states[1:4]])
own <- deSolve::ode(
  state, 0:2, func = "bay_derivs", parms = NULL, jacfunc = "bay_jac", jactype = "fullusr",
  dllname = bay_dll, initfunc = NULL, rpar = rpar, nout = length(bay_species), rtol = 1e-10, atol = 1e-12
)
show("ode", own[3, states])
show("outputs", own[3, 1 + length(state) + match(species, bay_species)])
