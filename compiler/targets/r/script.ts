import { stringLiteral } from "../c/dialect.js";
import { columnsOf, rowCount } from "../cell/example.js";
import { describeItem, type CellKernel, type Item } from "../cell/kernel.js";
import { commentLines } from "../comments.js";

const comment = (text: string) => commentLines("#", text);

/** One element to a line, each under its comment. */
function vector(empty: string, elements: readonly { text: string; item?: Item }[]): string {
  if (elements.length === 0) return empty;
  const lines = elements.flatMap(({ text, item }, k) => [
    ...(item ? comment(describeItem(item)) : []),
    k < elements.length - 1 ? `${text},` : text,
  ]);
  return ["c(", ...lines.map((line) => `  ${line}`), ")"].join("\n");
}

const strings = (texts: readonly string[]) =>
  vector(
    "character()",
    texts.map((text) => ({ text: stringLiteral(text) })),
  );

const names = (items: readonly Item[]) =>
  vector(
    "character()",
    items.map((item) => ({ text: stringLiteral(item.name), item })),
  );

export function script(kernel: CellKernel): string {
  const { prefix: p, lists, run } = kernel;
  const parameters = lists.parameters.map((item, k) => ({
    text: `${stringLiteral(item.name)} = ${kernel.defaults[k]}`,
    item,
  }));
  return `${kernel.about.slice(0, 2).flatMap(comment).join("\n")}
#
# \`Rscript ${p}.R\` compiles the kernel, integrates one closed cell with deSolve and prints CSV.
# After \`source("${p}.R")\`, call ${p}_run() yourself.

# NaN stands for a parameter's formula: it follows the others until you give it a number.
${p}_parameters <- ${vector("numeric()", parameters)}

${p}_inputs <- ${names(lists.inputs)}

${p}_states <- ${names(lists.state)}

${p}_species <- ${names(lists.species)}

${p}_requirements <- ${strings(kernel.requirements.map(({ message }) => message))}

${p}_times <- c(${run.from} + ${run.every} * (seq_len(${rowCount(kernel)}) - 1), ${run.until})

# Compiles the C files beside this script in a temporary folder, and gives the library's name.
${p}_dll <- local({
  sourced <- Filter(Negate(is.null), lapply(sys.frames(), function(frame) frame$ofile))
  started <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  paths <- c(rev(Filter(is.character, sourced)), gsub("~+~", " ", started, fixed = TRUE))
  files <- c("${p}_desolve.c", "${p}_kernel.c", "${p}_kernel.h")
  home <- Find(function(folder) all(file.exists(file.path(folder, files))), c(dirname(unlist(paths)), "."))
  if (is.null(home)) stop("cannot find ", paste(files, collapse = ", "), " beside ${p}.R")
  folder <- tempfile("${p}_")
  dir.create(folder)
  file.copy(file.path(home, files), folder)
  name <- basename(folder)
  library <- paste0(name, .Platform$dynlib.ext)
  before <- setwd(folder)
  log <- tryCatch(
    system2(file.path(R.home("bin"), "R"), c("CMD", "SHLIB", "-o", library, files[1:2]), TRUE, TRUE),
    finally = setwd(before)
  )
  if (!is.null(attr(log, "status"))) stop(paste(c("the kernel does not compile:", log), collapse = "\\n"))
  dyn.load(file.path(folder, library))
  name
})

# What deSolve passes to the kernel as rpar. Give parameters and inputs by name; the others are the
# file's, at the position x of the box or channel whose number is place.
${p}_rpar <- function(parameters = c(), inputs = c(), x = ${run.x}, place = 1) {
  merged <- function(values, given, what) {
    given <- unlist(given)
    if (length(given) == 0) return(values)
    if (is.null(names(given)) || !is.numeric(given)) stop("each ", what, " needs a name and a number")
    unknown <- setdiff(names(given), names(values))
    if (length(unknown) > 0) stop("the kernel has no ", what, " ", paste(unknown, collapse = ", "))
    if (any(is.na(given) & !(is.nan(given) & is.nan(values[names(given)])))) stop("each ", what, " needs a number")
    replace(values, names(given), given)
  }
  following <- setNames(rep(NaN, length(${p}_inputs)), ${p}_inputs)
  stopifnot(length(x) == 1, length(place) == 1, is.finite(x), is.finite(place))
  as.double(c(merged(${p}_parameters, parameters, "parameter"), x, place, merged(following, inputs, "input")))
}

# Puts values that have names in the kernel's order, and refuses any other number of them.
${p}_ordered <- function(values, order) {
  if (length(values) != length(order) || !(is.null(names(values)) || setequal(names(values), order))) {
    stop("expected one value for each of ", paste(order, collapse = ", "))
  }
  as.double(if (is.null(names(values)) || identical(names(values), order)) values else values[order])
}

# The file's initial state.
${p}_initial <- function(rpar = ${p}_rpar(), t = ${p}_times[1]) {
  y <- double(length(${p}_states))
  result <- .C("${p}_r_initial", rpar, as.double(t), y = y, NAOK = TRUE, PACKAGE = ${p}_dll)
  setNames(result$y, ${p}_states)
}

# The state that holds these species. Its variables are the initial ones.
${p}_invariants <- function(species, rpar = ${p}_rpar(), t = ${p}_times[1]) {
  result <- .C("${p}_r_invariants", rpar, as.double(t), ${p}_ordered(species, ${p}_species),
    y = ${p}_initial(rpar, t), NAOK = TRUE, PACKAGE = ${p}_dll)
  setNames(result$y, ${p}_states)
}

# Gives a function of the state whose result has these names.
${p}_reader <- function(routine, names) {
  function(state, rpar = ${p}_rpar(), t = ${p}_times[1]) {
    result <- .C(routine, rpar, as.double(t), ${p}_ordered(state, ${p}_states),
      result = double(length(names)), NAOK = TRUE, PACKAGE = ${p}_dll)
    setNames(result$result, names)
  }
}

# The rate of each reaction.
${p}_reactions <- ${p}_reader("${p}_r_reactions", ${names(lists.reactions)})

# The pH, and those of the file's outputs that one cell can give.
${p}_outputs <- ${p}_reader("${p}_r_outputs", ${names(lists.outputs)})

# The invariants that the file declares.
${p}_declared <- ${p}_reader("${p}_r_declared", ${names(kernel.invariants)})

# Integrates, and gives a matrix of the time, the species and the variables. The last arguments go
# to deSolve::ode. No step is longer than a row, but one can pass over a shorter pulse in the rates.
# The method is stiff from the start: lsoda begins with one that is not, and can fail there.
${p}_run <- function(times = ${p}_times, rpar = ${p}_rpar(),
                     state = ${p}_initial(rpar, times[1]), rtol = 1e-9, atol = 1e-12, maxsteps = 1e6,
                     method = "lsode", ...) {
  check <- function(t, y) {
    failed <- .C("${p}_r_check", rpar, as.double(t), y, failed = 0L, NAOK = TRUE, PACKAGE = ${p}_dll)$failed
    if (failed > 0) stop(${p}_requirements[failed], " (at t = ", t, ")", call. = FALSE)
    if (!all(is.finite(y))) stop("the state has no finite value at t = ", t, call. = FALSE)
  }
  state <- ${p}_ordered(state, ${p}_states)
  check(times[1], state)
  result <- deSolve::ode(state, times, "${p}_derivs", NULL, method = method,
    jacfunc = "${p}_jac", jactype = "fullusr", dllname = ${p}_dll, initfunc = NULL,
    rpar = rpar, nout = length(${p}_species), rtol = rtol, atol = atol, maxsteps = maxsteps, ...)
  if (attr(result, "istate")[1] < 0) stop("the integration fails at t = ", result[nrow(result), 1])
  states <- 1 + seq_along(state)
  for (row in seq_len(nrow(result))) check(result[row, 1], result[row, states])
  variables <- which(seq_along(state) > ${kernel.totals})
  result <- result[, c(1, 1 + length(state) + seq_along(${p}_species), 1 + variables), drop = FALSE]
  colnames(result) <- c("time", ${p}_species, ${p}_states[variables])
  result
}

if (sys.nframe() == 0 && !interactive()) {
  columns <- ${strings(columnsOf(kernel)).replaceAll("\n", "\n  ")}
  write.table(signif(${p}_run(), 10), sep = ",", quote = FALSE, row.names = FALSE, col.names = columns)
}
`;
}
