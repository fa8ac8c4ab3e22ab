// COIN-OR's Open Solver Interface on Counterpoint, for source written against SYMPHONY's class of this name.
// It is all in headers, so it suits whichever Osi the program is built with. A refused load or edit throws CoinError.
#ifndef OsiSymSolverInterface_hpp
#define OsiSymSolverInterface_hpp

#include <algorithm>
#include <functional>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

#include "CoinPackedVector.hpp"
#include "OsiColCut.hpp"
#include "OsiRowCut.hpp"
#include "OsiSolverInterface.hpp"
#include "OsiSymSolverParameters.hpp"
#include "SymWarmStart.hpp"
#include "counterpoint.hpp"
#include "symphony.h"

class OsiSymSolverInterface : virtual public OsiSolverInterface {
  using Base = OsiSolverInterface;

 public:
  OsiSymSolverInterface() {}
  OsiSymSolverInterface(const OsiSymSolverInterface &other)
      : Base(other), solver_(other.solver_), given_(other.given_) {}
  OsiSymSolverInterface &operator=(const OsiSymSolverInterface &other) {
    if (this != &other) {
      Base::operator=(other);
      solver_ = other.solver_;
      given_ = other.given_;
      forgetCopies();
    }
    return *this;
  }
  OsiSolverInterface *clone(bool copyData = true) const override {
    return copyData ? new OsiSymSolverInterface(*this) : new OsiSymSolverInterface;
  }
  void reset() override { *this = OsiSymSolverInterface(); }
  /** Sets the parameters to their defaults. */
  void setInitialData() { sym_set_defaults(env()); }

  /** For the functions of symphony.h and counterpoint.h. Ask for it anew for each edit, so that the getters follow. */
  sym_environment *getSymphonyEnvironment() const {
    forgetCopies();
    return env();
  }

  // Solving. As in SYMPHONY, the first three all solve the integer program.

  void initialSolve() override { solve(sym_solve); }
  void branchAndBound() override { solve(sym_solve); }
  void resolve() override { solve(sym_warm_solve); }
  /** Finds and prints the Pareto front. */
  virtual void multiCriteriaBranchAndBound() { solve(sym_mc_solve); }
  /** The outcomes, segments, solutions and gap of the last solve. Throws CoinError after an edit. */
  counterpoint::Front getFront() const {
    try {
      return counterpoint::Front(env());
    } catch (const counterpoint::Error &error) {
      throw failure(error.what(), __func__);
    }
  }

  virtual void parseCommandLine(int argc, char **argv) { check(sym_parse_command_line(env(), argc, argv), __func__); }
  virtual void findInitialBounds() { sym_find_initial_bounds(env()); }
  virtual int createPermanentCutPools() { return get(sym_create_permanent_cut_pools); }

  bool isAbandoned() const override { return sym_get_status(env()) < 0; }
  bool isProvenOptimal() const override { return sym_is_proven_optimal(env()); }
  bool isProvenPrimalInfeasible() const override { return sym_is_proven_primal_infeasible(env()); }
  bool isProvenDualInfeasible() const override { return sym_get_status(env()) == TM_UNBOUNDED; }
  bool isIterationLimitReached() const override { return sym_is_iteration_limit_reached(env()); }
  virtual bool isTimeLimitReached() const { return sym_is_time_limit_reached(env()); }
  virtual bool isTargetGapReached() const { return sym_is_target_gap_achieved(env()); }

  // Parameters. Osi's iteration limit is the node limit.

  bool setIntParam(OsiIntParam key, int value) override {
    return key == OsiMaxNumIteration ? setSymParam(OsiSymNodeLimit, value) : Base::setIntParam(key, value);
  }
  bool getIntParam(OsiIntParam key, int &value) const override {
    return key == OsiMaxNumIteration ? getSymParam(OsiSymNodeLimit, value) : Base::getIntParam(key, value);
  }
  bool setDblParam(OsiDblParam key, double value) override {
    return key == OsiObjOffset ? setSymParam("obj_offset", 0 - value) : Base::setDblParam(key, value);
  }
  bool getDblParam(OsiDblParam key, double &value) const override {
    if (key != OsiObjOffset) return Base::getDblParam(key, value);
    value = 0 - offset();
    return true;
  }
  bool getStrParam(OsiStrParam key, std::string &value) const override {
    if (key != OsiSolverName) return Base::getStrParam(key, value);
    value = "sym";
    return true;
  }

  virtual bool setSymParam(OsiSymIntParam key, int value) { return setSymParam(nameOf(key), value); }
  virtual bool setSymParam(OsiSymDblParam key, double value) { return setSymParam(nameOf(key), value); }
  virtual bool setSymParam(std::string key, int value) { return !sym_set_int_param(env(), key.c_str(), value); }
  virtual bool setSymParam(std::string key, double value) { return !sym_set_dbl_param(env(), key.c_str(), value); }
  virtual bool setSymParam(std::string key, std::string value) {
    return !sym_set_str_param(env(), key.c_str(), value.c_str());
  }
  virtual bool getSymParam(OsiSymIntParam key, int &value) const { return getSymParam(nameOf(key), value); }
  virtual bool getSymParam(OsiSymDblParam key, double &value) const { return getSymParam(nameOf(key), value); }
  virtual bool getSymParam(std::string key, int &value) const { return !sym_get_int_param(env(), key.c_str(), &value); }
  virtual bool getSymParam(std::string key, double &value) const {
    return !sym_get_dbl_param(env(), key.c_str(), &value);
  }
  virtual bool getSymParam(std::string key, std::string &value) const {
    char *text;
    if (sym_get_str_param(env(), key.c_str(), &text)) return false;
    value = text;
    return true;
  }

  // Warm starts.

  CoinWarmStart *getEmptyWarmStart() const override { return new SymWarmStart; }
  CoinWarmStart *getWarmStart() const override {
    std::unique_ptr<SymWarmStart> start(new SymWarmStart);
    start->held_.reset(sym_get_warm_start(env(), TRUE), sym_delete_warm_start);
    return start.release();
  }
  /** Null keeps the present one, and an empty one drops it. */
  bool setWarmStart(const CoinWarmStart *start) override {
    const SymWarmStart *ours = dynamic_cast<const SymWarmStart *>(start);
    if (!ours) return !start;
    if (ours->held_) return !sym_set_warm_start(env(), ours->held_.get());
    sym_delete_warm_start(sym_get_warm_start(env(), FALSE));
    return true;
  }

  // Sensitivity analysis, as in symphony.h. A call that fails gives the infinity that is always a bound.

  virtual double getLbForNewRhs(int count, int *rows, double *rhs) {
    return boundAfter(sym_get_lb_for_new_rhs_5_6, count, rows, rhs, -getInfinity());
  }
  virtual double getLbForNewRhs(int rhsCount, int *rows, double *rhs, int lowerCount, int *lowerColumns, double *lower,
                                int upperCount, int *upperColumns, double *upper) {
    double bound = -getInfinity();
    sym_get_lb_for_new_rhs(env(), rhsCount, rows, rhs, lowerCount, lowerColumns, lower, upperCount, upperColumns, upper,
                           &bound);
    return bound;
  }
  /** Fills `pieces` as sym_get_dual_pruned does, and returns it. Its other places, or all if that fails, are null. */
  virtual double **getDualPruned(double **pieces, int most) {
    int count = 0;
    if (pieces && most > 0) std::fill_n(pieces, most, nullptr);
    sym_get_dual_pruned(env(), pieces, &count, most);
    return pieces;
  }
  virtual double getUbForNewRhs(int count, int *rows, double *rhs) {
    return boundAfter(sym_get_ub_for_new_rhs, count, rows, rhs, getInfinity());
  }
  virtual double getUbForNewObj(int count, int *columns, double *costs) {
    return boundAfter(sym_get_ub_for_new_obj, count, columns, costs, getInfinity());
  }

  // Reading the model. An array keeps its address until the model changes size.

  double getInfinity() const override { return SYM_INFINITY; }
  int getNumCols() const override { return get(sym_get_num_cols); }
  int getNumRows() const override { return get(sym_get_num_rows); }
  CoinBigIndex getNumElements() const override { return get(sym_get_num_elements); }
  double getObjSense() const override { return get(sym_get_obj_sense); }
  const double *getColLower() const override { return fetch(colLower_, getNumCols(), sym_get_col_lower); }
  const double *getColUpper() const override { return fetch(colUpper_, getNumCols(), sym_get_col_upper); }
  const double *getRowLower() const override { return fetch(rowLower_, getNumRows(), sym_get_row_lower); }
  const double *getRowUpper() const override { return fetch(rowUpper_, getNumRows(), sym_get_row_upper); }
  const char *getRowSense() const override { return fetch(rowSense_, getNumRows(), Cpt_getRowSense); }
  const double *getRightHandSide() const override { return fetch(rhs_, getNumRows(), Cpt_getRightHandSide); }
  const double *getRowRange() const override { return fetch(rowRange_, getNumRows(), Cpt_getRowRange); }
  const double *getObjCoefficients() const override { return fetch(costs_, getNumCols(), Cpt_getObjCoefficients); }
  /** Zeros if there is no second objective. */
  virtual const double *getObj2Coefficients() const {
    return fetch(secondCosts_, getNumCols(),
                 [](Cpt_Solver *solver, double *costs) { Cpt_getObjCoefficientsAt(solver, 1, costs); });
  }
  const CoinPackedMatrix *getMatrixByCol() const override { return fetch(byColumn_, true); }
  const CoinPackedMatrix *getMatrixByRow() const override { return fetch(byRow_, false); }
  bool isContinuous(int column) const override {
    int answer;
    check(Cpt_isContinuous(env(), column, &answer), __func__);
    return answer;
  }

  // Reading the solution.

  /** With no solution, the point within the bounds that is nearest to zero. */
  const double *getColSolution() const override {
    if (!given_.solution.empty()) return given_.solution.data();
    return fetch(solution_, getNumCols(), [this](Cpt_Solver *solver, double *x) {
      if (!sym_get_col_solution(solver, x)) return;
      const double *lower = getColLower(), *upper = getColUpper();
      for (int j = 0, count = getNumCols(); j < count; j++) x[j] = (std::max)(lower[j], (std::min)(0.0, upper[j]));
    });
  }
  const double *getRowActivity() const override {
    return fetch(activity_, getNumRows(),
                 [this](Cpt_Solver *, double *sums) { getMatrixByCol()->times(getColSolution(), sums); });
  }
  double getObjValue() const override {
    double constant = 0;
    Cpt_getObjConstantAt(env(), 0, &constant);
    const double *x = getColSolution();
    return std::inner_product(x, x + getNumCols(), getObjCoefficients(), 0.0) + constant + offset();
  }
  /** After an optimal solve, the duals of the LP with the integer columns fixed at the solution. Otherwise zeros. */
  const double *getRowPrice() const override {
    if (!given_.prices.empty()) return given_.prices.data();
    return fetch(prices_, getNumRows(), [this](Cpt_Solver *, double *prices) { solveForPrices(prices); });
  }
  const double *getReducedCost() const override {
    return fetch(reducedCosts_, getNumCols(), [this](Cpt_Solver *, double *reduced) {
      const double *costs = getObjCoefficients();
      getMatrixByCol()->transposeTimes(getRowPrice(), reduced);
      std::transform(costs, costs + getNumCols(), reduced, reduced, std::minus<double>());
    });
  }
  /** Tree nodes. */
  int getIterationCount() const override { return get(sym_get_iteration_count); }
  virtual double getPrimalBound() const { return get(sym_get_primal_bound); }
  std::vector<double *> getDualRays(int, bool = false) const override { throw failure("no rays are kept", __func__); }
  std::vector<double *> getPrimalRays(int) const override { throw failure("no rays are kept", __func__); }

  // Editing.

  using Base::addCol;
  using Base::addRow;
  using Base::setColLower;
  using Base::setColName;
  using Base::setColUpper;
  using Base::setContinuous;
  using Base::setInteger;

  void setObjCoeff(int column, double cost) override { setEntry(costs_, sym_set_obj_coeff, column, cost, __func__); }
  virtual void setObj2Coeff(int column, double cost) {
    setEntry(secondCosts_, sym_set_obj2_coeff, column, cost, __func__);
  }
  void setColLower(int column, double lower) override {
    setEntry(colLower_, sym_set_col_lower, column, lower, __func__);
  }
  void setColUpper(int column, double upper) override {
    setEntry(colUpper_, sym_set_col_upper, column, upper, __func__);
  }
  void setObjSense(double sense) override { edited(sym_set_obj_sense(env(), sense < 0 ? -1 : 1), __func__); }
  void setContinuous(int column) override { edited(sym_set_continuous(env(), column), __func__); }
  void setInteger(int column) override { edited(sym_set_integer(env(), column), __func__); }
  void setRowLower(int row, double lower) override { editedRow(sym_set_row_lower(env(), row, lower), __func__); }
  void setRowUpper(int row, double upper) override { editedRow(sym_set_row_upper(env(), row, upper), __func__); }
  void setRowType(int row, char sense, double rhs, double range) override {
    editedRow(sym_set_row_type(env(), row, sense, rhs, range), __func__);
  }
  /** Names every column in the printed report. */
  virtual void setColName(char **names) { check(sym_set_col_names(env(), names), __func__); }
  virtual void setPrimalBound(double bound) { check(sym_set_primal_bound(env(), bound), __func__); }

  /** The getters report this point until the next solve, which starts from it if it is feasible. */
  void setColSolution(const double *x) override {
    given_.solution = copyOf(x, getNumCols(), __func__);
    sym_set_col_solution(env(), given_.solution.data());
    forgetResults();
  }
  void setRowPrice(const double *prices) override {
    given_.prices = copyOf(prices, getNumRows(), __func__);
    forgetResults();
  }

  void addCol(const CoinPackedVectorBase &entries, double lower, double upper, double cost) override {
    resized(sym_add_col(env(), entries.getNumElements(), indices(entries), elements(entries), lower, upper, cost, FALSE,
                        nullptr),
            __func__);
  }
  void addRow(const CoinPackedVectorBase &entries, char sense, double rhs, double range) override {
    resized(sym_add_row(env(), entries.getNumElements(), indices(entries), elements(entries), sense, rhs, range),
            __func__);
  }
  void addRow(const CoinPackedVectorBase &entries, double lower, double upper) override {
    if (lower != lower || upper != upper) throw failure("a bound must be a number, not NaN", __func__);
    OsiSymSolverInterface::addRow(entries, 'N', 0, 0);
    editedRow(Cpt_setRowBounds(env(), getNumRows() - 1, lower, upper), __func__);
  }
  void deleteCols(int count, const int *columns) override {
    resized(sym_delete_cols(env(), count, const_cast<int *>(columns)), __func__);
    for (int column : lastFirst(columns, count)) deleteColNames(column, 1);
  }
  void deleteRows(int count, const int *rows) override {
    resized(sym_delete_rows(env(), count, const_cast<int *>(rows)), __func__);
    for (int row : lastFirst(rows, count)) deleteRowNames(row, 1);
  }

  // Loading and writing. Osi's own readMps and readLp take one objective.

  /** Reads the file that parseCommandLine named. An LP or .mop file may have two objectives. */
  virtual void loadProblem() {
    resized(sym_load_problem(env()), __func__);
    std::string name;
    if (getSymParam("problem_name", name)) setStrParam(OsiProbName, name);
  }
  void loadProblem(int columns, int rows, const CoinBigIndex *start, const int *index, const double *value,
                   const double *colLower, const double *colUpper, const double *costs, const double *rowLower,
                   const double *rowUpper) override {
    std::vector<int> starts;  // CoinBigIndex may be wider
    if (start && columns > 0) starts.assign(start, start + columns + 1);
    const std::vector<double> noUpper(colUpper ? 0 : (std::max)(columns, 0), getInfinity());
    if (!colUpper) colUpper = noUpper.data();
    const int *narrow = starts.empty() ? nullptr : starts.data();
    resized(Cpt_loadProblem(env(), columns, rows, narrow, index, value, colLower, colUpper, costs, rowLower, rowUpper),
            __func__);
  }
  void loadProblem(int columns, int rows, const CoinBigIndex *start, const int *index, const double *value,
                   const double *colLower, const double *colUpper, const double *costs, const char *sense,
                   const double *rhs, const double *range) override {
    const RowBounds bounds = rowBounds(rows, sense, rhs, range);
    loadProblem(columns, rows, start, index, value, colLower, colUpper, costs, bounds.lower.data(),
                bounds.upper.data());
  }
  void loadProblem(const CoinPackedMatrix &matrix, const double *colLower, const double *colUpper, const double *costs,
                   const double *rowLower, const double *rowUpper) override {
    CoinPackedMatrix packed(matrix);
    if (!packed.isColOrdered()) packed.reverseOrdering();
    packed.removeGaps();
    loadProblem(packed.getNumCols(), packed.getNumRows(), packed.getVectorStarts(), packed.getIndices(),
                packed.getElements(), colLower, colUpper, costs, rowLower, rowUpper);
  }
  void loadProblem(const CoinPackedMatrix &matrix, const double *colLower, const double *colUpper, const double *costs,
                   const char *sense, const double *rhs, const double *range) override {
    const RowBounds bounds = rowBounds(matrix.getNumRows(), sense, rhs, range);
    loadProblem(matrix, colLower, colUpper, costs, bounds.lower.data(), bounds.upper.data());
  }
  void assignProblem(CoinPackedMatrix *&matrix, double *&colLower, double *&colUpper, double *&costs, double *&rowLower,
                     double *&rowUpper) override {
    loadProblem(*matrix, colLower, colUpper, costs, rowLower, rowUpper);
    release(matrix, colLower, colUpper, costs, rowLower, rowUpper);
  }
  void assignProblem(CoinPackedMatrix *&matrix, double *&colLower, double *&colUpper, double *&costs, char *&sense,
                     double *&rhs, double *&range) override {
    loadProblem(*matrix, colLower, colUpper, costs, sense, rhs, range);
    release(matrix, colLower, colUpper, costs, sense, rhs, range);
  }
  /** Needs GLPK's library at run time. */
  int readGMPL(const char *model, const char *data = nullptr) override {
    return sym_read_gmpl(env(), const_cast<char *>(model), const_cast<char *>(data));
  }
  /** Writes the first objective alone. sym_write_mps keeps both. */
  void writeMps(const char *name, const char *extension = "mps", double sense = 0.0) const override {
    const std::string path = std::string(name) + (extension && *extension ? std::string(".") + extension : "");
    if (writeMpsNative(path.c_str(), nullptr, nullptr, 0, 2, sense)) throw failure("cannot write " + path, __func__);
  }

 protected:
  void applyRowCut(const OsiRowCut &cut) override { addRow(cut.row(), cut.lb(), cut.ub()); }
  void applyColCut(const OsiColCut &cut) override {
    const CoinPackedVector &lower = cut.lbs(), &upper = cut.ubs();
    for (int k = 0; k < lower.getNumElements(); k++) {
      const int column = lower.getIndices()[k];
      setColLower(column, (std::max)(getColLower()[column], lower.getElements()[k]));
    }
    for (int k = 0; k < upper.getNumElements(); k++) {
      const int column = upper.getIndices()[k];
      setColUpper(column, (std::min)(getColUpper()[column], upper.getElements()[k]));
    }
  }

 private:
  /** Osi's getters lend arrays, where the library's fill them. */
  template <class T>
  struct Copy {
    T value;
    bool isCurrent = false;
  };
  using Array = Copy<std::vector<double>>;
  struct RowBounds {
    std::vector<double> lower, upper;
  };
  /** What the caller has put in place of a solve's results. */
  struct Given {
    std::vector<double> solution, prices;
  };

  sym_environment *env() const { return solver_.get(); }
  template <class Key>
  static std::string nameOf(Key key) {
    return counterpoint::detail::parameterName(key);
  }
  static CoinError failure(const std::string &cause, const char *method) {
    return CoinError(cause, method, "OsiSymSolverInterface");
  }
  void check(int code, const char *method) const {
    if (code < 0) throw failure(Cpt_getLastError(env()), method);
  }

  /** Zero where the library has no answer. */
  template <class T>
  T get(int (*getter)(sym_environment *, T *)) const {
    T value = 0;
    getter(env(), &value);
    return value;
  }
  double offset() const {
    double value = 0;
    getSymParam("obj_offset", value);
    return value;
  }
  double boundAfter(int (*getter)(sym_environment *, int, int *, double *, double *), int count, int *at,
                    double *values, double bound) {
    getter(env(), count, at, values, &bound);
    return bound;
  }

  template <class T, class Fill>
  const T *fetch(Copy<std::vector<T>> &copy, int size, Fill fill) const {
    if (!copy.isCurrent) {
      copy.value.assign(size, T());
      if (size > 0) fill(env(), copy.value.data());
      copy.isCurrent = true;
    }
    return size > 0 ? copy.value.data() : nullptr;
  }
  const CoinPackedMatrix *fetch(Copy<CoinPackedMatrix> &copy, bool byColumn) const {
    if (!copy.isCurrent) {
      const int major = byColumn ? getNumCols() : getNumRows(), minor = byColumn ? getNumRows() : getNumCols();
      std::vector<int> start(major + 1), index(getNumElements());
      std::vector<double> value(index.size());
      check((byColumn ? Cpt_getMatrixByCol : Cpt_getMatrixByRow)(env(), start.data(), index.data(), value.data()),
            __func__);
      const std::vector<CoinBigIndex> wide(start.begin(), start.end());
      copy.value.copyOf(byColumn, minor, major, wide.back(), value.data(), index.data(), wide.data(), nullptr);
      copy.isCurrent = true;
    }
    return &copy.value;
  }

  void forgetResults() const {
    solution_.isCurrent = activity_.isCurrent = prices_.isCurrent = reducedCosts_.isCurrent = false;
  }
  void forgetRows() const {
    rowLower_.isCurrent = rowUpper_.isCurrent = rowSense_.isCurrent = rhs_.isCurrent = rowRange_.isCurrent = false;
  }
  void forgetCopies() const {
    colLower_.isCurrent = colUpper_.isCurrent = costs_.isCurrent = secondCosts_.isCurrent = false;
    byColumn_.isCurrent = byRow_.isCurrent = false;
    forgetRows();
    forgetResults();
  }

  // Each of these takes the code of a call that has been made.
  void edited(int code, const char *method) {
    check(code, method);
    forgetResults();
  }
  void editedRow(int code, const char *method) {
    edited(code, method);
    forgetRows();
  }
  void resized(int code, const char *method) {
    check(code, method);
    forgetCopies();
    given_ = Given();
    delete[] columnType_;
    columnType_ = nullptr;
  }

  /** Keeps the copy current, since callers read bounds and costs between their edits. */
  void setEntry(Array &copy, int (*setter)(sym_environment *, int, double), int column, double value,
                const char *method) {
    edited(setter(env(), column, value), method);
    if (copy.isCurrent) copy.value[column] = value;
  }

  void solve(int (*solver)(sym_environment *)) {
    solver(env());
    given_ = Given();
    forgetResults();
    // At such a level, the solve has turned G rows into L rows.
    int level;
    if (sym_get_int_param(env(), "prep_level", &level) == 0 && level <= 2) forgetCopies();
  }
  void solveForPrices(double *prices) const {
    int status;
    if (Cpt_getStatus(env(), &status) != CPT_OK || status != CPT_STATUS_OPTIMAL) return;
    counterpoint::Solver fixed(solver_);
    std::vector<double> x(getNumCols());
    Cpt_getColSolution(env(), x.data());
    for (int j = 0, count = getNumCols(); j < count; j++)
      if (isInteger(j)) Cpt_setColBounds(fixed.get(), j, x[j], x[j]);
    // With nothing to branch on, the tree is one leaf.
    double bound;
    if (Cpt_analyzeSensitivity(fixed.get()) || Cpt_getDualPiece(fixed.get(), 0, &bound, prices))
      throw failure(Cpt_getLastError(fixed.get()), "getRowPrice");
  }

  /** Null arrays mean what Osi says: rows that are at least zero. */
  RowBounds rowBounds(int rows, const char *sense, const double *rhs, const double *range) const {
    RowBounds bounds;
    for (int i = 0; i < rows; i++) {
      const char kind = sense ? sense[i] : 'G';
      if (std::string("LGERN").find(kind) == std::string::npos)
        throw failure("a row's sense must be L, G, E, R or N", "loadProblem");
      double lower = 0, upper = 0;
      convertSenseToBound(kind, rhs ? rhs[i] : 0, range && kind == 'R' ? range[i] : 0, lower, upper);
      bounds.lower.push_back(lower);
      bounds.upper.push_back(upper);
    }
    return bounds;
  }
  static std::vector<double> copyOf(const double *values, int count, const char *method) {
    if (!values && count > 0) throw failure("the array must not be null", method);
    return std::vector<double>(values, values + count);
  }
  static std::vector<int> lastFirst(const int *indices, int count) {
    std::vector<int> sorted(indices, indices + (std::max)(count, 0));
    std::sort(sorted.rbegin(), sorted.rend());
    return sorted;
  }
  // symphony.h has no const, but the library never writes to an input.
  static int *indices(const CoinPackedVectorBase &entries) { return const_cast<int *>(entries.getIndices()); }
  static double *elements(const CoinPackedVectorBase &entries) { return const_cast<double *>(entries.getElements()); }

  static void release(CoinPackedMatrix *&matrix) {
    delete matrix;
    matrix = nullptr;
  }
  template <class T, class... Rest>
  static void release(CoinPackedMatrix *&matrix, T *&array, Rest &...rest) {
    delete[] array;
    array = nullptr;
    release(matrix, rest...);
  }

  counterpoint::Solver solver_;
  Given given_;
  mutable Array colLower_, colUpper_, costs_, secondCosts_, rowLower_, rowUpper_, rhs_, rowRange_;
  mutable Array solution_, activity_, prices_, reducedCosts_;
  mutable Copy<std::vector<char>> rowSense_;
  mutable Copy<CoinPackedMatrix> byColumn_, byRow_;
};

#endif
