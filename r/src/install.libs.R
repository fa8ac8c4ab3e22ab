# The library goes into the package, so that the checkout may be moved or removed.
install <- function(files, folder) {
  folder <- file.path(R_PACKAGE_DIR, folder)
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  stopifnot(file.copy(files, folder, overwrite = TRUE))
}
install(c(paste0("counterpoint", SHLIB_EXT), Sys.glob("symbols.rds")), paste0("libs", R_ARCH))
install("native/libcounterpoint.so", "lib")
