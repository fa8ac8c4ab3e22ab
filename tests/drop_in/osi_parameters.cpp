// Sets each of OsiSym's keys, and prints the parameter that it stands for. Both classes must print the same.
#include <cstdio>

#include "OsiSymSolverInterface.hpp"

template <class Value, class Key>
void show(Key key, const char *name) {
  OsiSymSolverInterface solver;
  Value value = 0;
  solver.setSymParam(key, Value(3));
  solver.getSymParam(name, value);
  printf("%s %g\n", name, double(value));
}

int main() {
  show<int>(OsiSymVerbosity, "verbosity");
  show<int>(OsiSymNodeLimit, "node_limit");
  show<int>(OsiSymFindFirstFeasible, "find_first_feasible");
  show<int>(OsiSymSearchStrategy, "node_selection_rule");
  show<int>(OsiSymUsePermanentCutPools, "use_permanent_cut_pools");
  show<int>(OsiSymKeepWarmStart, "keep_warm_start");
  show<int>(OsiSymDoReducedCostFixing, "do_reduced_cost_fixing");
  show<int>(OsiSymMCFindSupportedSolutions, "mc_find_supported_solutions");
  show<int>(OsiSymSensitivityAnalysis, "sensitivity_analysis");
  show<int>(OsiSymRandomSeed, "random_seed");
  show<int>(OsiSymDivingStrategy, "diving_strategy");
  show<int>(OsiSymDivingK, "diving_k");
  show<int>(OsiSymTrimWarmTree, "trim_warm_tree");
  show<int>(OsiSymGenerateCglGomoryCuts, "generate_cgl_gomory_cuts");
  show<int>(OsiSymGenerateCglKnapsackCuts, "generate_cgl_knapsack_cuts");
  show<int>(OsiSymGenerateCglOddHoleCuts, "generate_cgl_oddhole_cuts");
  show<int>(OsiSymGenerateCglProbingCuts, "generate_cgl_probing_cuts");
  show<int>(OsiSymGenerateCglCliqueCuts, "generate_cgl_clique_cuts");
  show<int>(OsiSymGenerateCglFlowAndCoverCuts, "generate_cgl_flow_and_cover_cuts");
  show<int>(OsiSymGenerateCglRoundingCuts, "generate_cgl_rounding_cuts");
  show<int>(OsiSymGenerateCglLiftAndProjectCuts, "generate_cgl_lift_and_project_cuts");
  show<int>(OsiSymMaxActiveNodes, "max_active_nodes");
  show<double>(OsiSymDivingThreshold, "diving_threshold");
  show<double>(OsiSymGranularity, "granularity");
  show<double>(OsiSymTimeLimit, "time_limit");
  show<double>(OsiSymGapLimit, "gap_limit");
  show<double>(OsiSymUpperBound, "upper_bound");
  show<double>(OsiSymLowerBound, "lower_bound");
}
