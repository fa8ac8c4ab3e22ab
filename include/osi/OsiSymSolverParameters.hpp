// The keys of OsiSymSolverInterface::setSymParam, and the parameters that they stand for.
#ifndef OsiSymSolverParameters_hpp
#define OsiSymSolverParameters_hpp

#define OSI_SYM_INT_PARAMS(X)                                                  \
  X(OsiSymVerbosity, "verbosity")                                              \
  X(OsiSymWarmStart, "warm_start")                                             \
  X(OsiSymNodeLimit, "node_limit")                                             \
  X(OsiSymFindFirstFeasible, "find_first_feasible")                            \
  X(OsiSymSearchStrategy, "node_selection_rule")                               \
  X(OsiSymUsePermanentCutPools, "use_permanent_cut_pools")                     \
  X(OsiSymKeepWarmStart, "keep_warm_start")                                    \
  X(OsiSymDoReducedCostFixing, "do_reduced_cost_fixing")                       \
  X(OsiSymMCFindSupportedSolutions, "mc_find_supported_solutions")             \
  X(OsiSymSensitivityAnalysis, "sensitivity_analysis")                         \
  X(OsiSymRandomSeed, "random_seed")                                           \
  X(OsiSymDivingStrategy, "diving_strategy")                                   \
  X(OsiSymDivingK, "diving_k")                                                 \
  X(OsiSymTrimWarmTree, "trim_warm_tree")                                      \
  X(OsiSymGenerateCglGomoryCuts, "generate_cgl_gomory_cuts")                   \
  X(OsiSymGenerateCglKnapsackCuts, "generate_cgl_knapsack_cuts")               \
  X(OsiSymGenerateCglOddHoleCuts, "generate_cgl_oddhole_cuts")                 \
  X(OsiSymGenerateCglProbingCuts, "generate_cgl_probing_cuts")                 \
  X(OsiSymGenerateCglCliqueCuts, "generate_cgl_clique_cuts")                   \
  X(OsiSymGenerateCglFlowAndCoverCuts, "generate_cgl_flow_and_cover_cuts")     \
  X(OsiSymGenerateCglRoundingCuts, "generate_cgl_rounding_cuts")               \
  X(OsiSymGenerateCglLiftAndProjectCuts, "generate_cgl_lift_and_project_cuts") \
  X(OsiSymMaxActiveNodes, "max_active_nodes")

#define OSI_SYM_DBL_PARAMS(X)                  \
  X(OsiSymDivingThreshold, "diving_threshold") \
  X(OsiSymGranularity, "granularity")          \
  X(OsiSymTimeLimit, "time_limit")             \
  X(OsiSymGapLimit, "gap_limit")               \
  X(OsiSymUpperBound, "upper_bound")           \
  X(OsiSymLowerBound, "lower_bound")

#define OSI_SYM_KEY(key, name) key,
enum OsiSymIntParam { OSI_SYM_INT_PARAMS(OSI_SYM_KEY) };
enum OsiSymDblParam { OSI_SYM_DBL_PARAMS(OSI_SYM_KEY) };
#undef OSI_SYM_KEY

namespace counterpoint {
namespace detail {

#define OSI_SYM_NAME(key, name) \
  case key:                     \
    return name;
inline const char *parameterName(OsiSymIntParam key) {
  switch (key) { OSI_SYM_INT_PARAMS(OSI_SYM_NAME) }
  return "";
}
inline const char *parameterName(OsiSymDblParam key) {
  switch (key) { OSI_SYM_DBL_PARAMS(OSI_SYM_NAME) }
  return "";
}
#undef OSI_SYM_NAME

}  // namespace detail
}  // namespace counterpoint

#undef OSI_SYM_INT_PARAMS
#undef OSI_SYM_DBL_PARAMS

#endif
