// Counterpoint for C++11: a handle that frees itself, and a front that can be iterated. It needs no COIN-OR package.
#ifndef COUNTERPOINT_HPP
#define COUNTERPOINT_HPP

#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "counterpoint.h"

namespace counterpoint {

/** A failed call, with the text of Cpt_getLastError. */
class Error : public std::runtime_error {
 public:
  Error(int code, const char *message) : std::runtime_error(message), code_(code) {}
  /** One of the CPT_ERROR_ values. */
  int code() const noexcept { return code_; }

 private:
  int code_;
};

namespace detail {

template <class Function, class Handle, class... Arguments>
void call(Function function, Handle *handle, Arguments... arguments) {
  int code = function(handle, arguments...);
  if (code != CPT_OK) throw Error(code, Cpt_getLastError(handle));
}

template <class T>
T get(int (*getter)(const Cpt_Solver *, T *), const Cpt_Solver *handle) {
  T value;
  call(getter, handle, &value);
  return value;
}

inline Cpt_Solver *clone(const Cpt_Solver *handle) {
  if (Cpt_Solver *copy = Cpt_clone(handle)) return copy;
  throw Error(handle ? CPT_ERROR_BUSY : CPT_ERROR_ARGUMENT, Cpt_getLastError(handle));
}

}  // namespace detail

/** An isolated point of the front. */
struct Outcome {
  int index;
  /** One for each objective, in the model's own sign. */
  std::vector<double> values;
  bool proven, supported;
};

/** A straight stretch of the front. `from` has the better first objective, and an open end is dominated. */
struct Segment {
  int index;
  std::vector<double> from, to;
  bool proven, fromOpen, toOpen;
};

/** The result of a solve, as a range of outcomes from the best first objective to the worst. It outlives its solver. */
class Front {
 public:
  /** Copies the result of a Cpt_Solver or a sym_environment. */
  explicit Front(const Cpt_Solver *solved) : handle_(detail::clone(solved), Cpt_deleteSolver) {
    const std::vector<double> point(get(Cpt_getNumObjectives));
    detail::call(Cpt_allowObjectives, handle_.get(), static_cast<int>(point.size()));
    int flags;
    for (int i = 0, count = get(Cpt_getNumOutcomes); i < count; i++) {
      detail::call(Cpt_getOutcomeFlags, handle_.get(), i, &flags);
      outcomes_.push_back({i, point, !!(flags & CPT_PROVEN), !!(flags & CPT_SUPPORTED)});
      detail::call(Cpt_getOutcomeValues, handle_.get(), i, outcomes_.back().values.data());
    }
    for (int i = 0, count = get(Cpt_getNumSegments); i < count; i++) {
      std::vector<double> from = point, to = point;
      detail::call(Cpt_getSegment, handle_.get(), i, from.data(), to.data(), &flags);
      segments_.push_back({i, from, to, !!(flags & CPT_PROVEN), !!(flags & CPT_FROM_OPEN), !!(flags & CPT_TO_OPEN)});
    }
    for (int i = 0, count = get(Cpt_getNumFaces), size; i < count; i++) {
      detail::call(Cpt_getFaceSize, handle_.get(), i, &size);
      faces_.emplace_back(size);
      detail::call(Cpt_getFaceVertices, handle_.get(), i, faces_.back().data());
    }
  }

  /** One of the CPT_STATUS_ values. */
  int status() const { return get(Cpt_getStatus); }
  /** The proven relative gap of Cpt_getFrontGap: 0 for a complete front, and infinite while none is proven. */
  double gap() const { return get(Cpt_getFrontGap); }

  const std::vector<Outcome> &outcomes() const noexcept { return outcomes_; }
  const std::vector<Segment> &segments() const noexcept { return segments_; }
  /** Under the option "faces", the vertices of each face, as indices of outcomes. */
  const std::vector<std::vector<int>> &faces() const noexcept { return faces_; }
  std::vector<Outcome>::const_iterator begin() const noexcept { return outcomes_.begin(); }
  std::vector<Outcome>::const_iterator end() const noexcept { return outcomes_.end(); }

  /** A value for each column. */
  std::vector<double> solution(const Outcome &outcome) const { return columns(Cpt_getOutcomeSolution, outcome.index); }
  /** The convex combination of the ends' solutions, from `from` (`along` = 0) to `to` (1). */
  std::vector<double> solution(const Segment &segment, double along) const {
    return columns(Cpt_getSegmentSolution, segment.index, along);
  }

 private:
  template <class T>
  T get(int (*getter)(const Cpt_Solver *, T *)) const {
    return detail::get(getter, handle_.get());
  }

  template <class Getter, class... Arguments>
  std::vector<double> columns(Getter getter, Arguments... arguments) const {
    std::vector<double> values(get(Cpt_getNumCols));
    detail::call(getter, handle_.get(), arguments..., values.data());
    return values;
  }

  // Solutions stay sparse in there until they are asked for. Copies share it, and it takes one call at a time.
  std::shared_ptr<Cpt_Solver> handle_;
  std::vector<Outcome> outcomes_;
  std::vector<Segment> segments_;
  std::vector<std::vector<int>> faces_;
};

/** lower <= the sum of elements[k] * x[columns[k]] <= upper. */
struct Row {
  std::vector<int> columns;
  std::vector<double> elements;
  double lower, upper;
};

/** Takes a value for each column, and returns rows that those break. See Cpt_setLazyCallback. */
typedef std::function<std::vector<Row>(const std::vector<double> &)> Separator;

namespace detail {

/** A Separator as a Cpt_RowCallback. No exception may pass through the library, so it waits here. */
struct RowCallback {
  Separator separator;
  std::exception_ptr thrown;

  static int call(void *user, int numcols, const double *x, Cpt_Rows *rows) {
    RowCallback *self = static_cast<RowCallback *>(user);
    try {
      for (const Row &row : self->separator(std::vector<double>(x, x + numcols))) {
        if (row.columns.size() != row.elements.size()) {
          throw Error(CPT_ERROR_CALLBACK, "a row needs one element for each of its columns");
        }
        int count = static_cast<int>(row.columns.size());
        Cpt_addLazyRow(rows, count, row.columns.data(), row.elements.data(), row.lower, row.upper);
      }
      return 0;
    } catch (...) {
      self->thrown = std::current_exception();
      return 1;
    }
  }
};

}  // namespace detail

/** Owns a Cpt_Solver. A call that fails throws Error. */
class Solver {
 public:
  Solver() : handle_(Cpt_newSolver()) {}
  Solver(const Solver &other) : handle_(detail::clone(other.get())) {
    if (other.lazy_) setLazyRows(other.lazy_->separator);
    if (other.cuts_) setCuts(other.cuts_->separator);
  }
  Solver(Solver &&) noexcept = default;
  Solver &operator=(Solver other) noexcept {
    handle_.swap(other.handle_);
    lazy_.swap(other.lazy_);
    cuts_.swap(other.cuts_);
    return *this;
  }

  /** For the C functions. It stays this object's. */
  Cpt_Solver *get() const noexcept { return handle_.get(); }

  /** Calls any function of counterpoint.h on the handle, as in call(Cpt_setInteger, 0). */
  template <class Function, class... Arguments>
  void call(Function function, Arguments... arguments) {
    try {
      detail::call(function, get(), arguments...);
    } catch (const Error &) {
      for (detail::RowCallback *callback : {lazy_.get(), cuts_.get()}) {
        std::exception_ptr thrown;
        if (callback) std::swap(thrown, callback->thrown);
        if (thrown) std::rethrow_exception(thrown);
      }
      throw;
    }
  }

  /** Replaces the model by that of an MPS or LP file. */
  void read(const std::string &path) { call(Cpt_readModel, path.c_str(), 0, nullptr); }
  void setOption(const std::string &name, const std::string &value) {
    call(Cpt_setOption, name.c_str(), value.c_str());
  }
  void setOption(const std::string &name, double value) { call(Cpt_setNumericOption, name.c_str(), value); }

  /** Gives the model the rows that `separator` finds in candidate solutions. What it throws, solve() throws on. */
  void setLazyRows(Separator separator) { setSeparator(Cpt_setLazyCallback, lazy_, std::move(separator)); }
  /** The same for fractional points: see Cpt_setCutCallback. */
  void setCuts(Separator separator) { setSeparator(Cpt_setCutCallback, cuts_, std::move(separator)); }

  /** The last result. After a failure of a separator, it is what had been found. */
  Front front() const { return Front(get()); }

  /** Finds the front. A limit or an infeasible model is no error: see Front::status. */
  Front solve() {
    call(Cpt_multiCriteriaBranchAndBound);
    return front();
  }

 private:
  template <class Setter>
  void setSeparator(Setter setter, std::unique_ptr<detail::RowCallback> &kept, Separator separator) {
    std::unique_ptr<detail::RowCallback> callback(separator ? new detail::RowCallback{separator, nullptr} : nullptr);
    call(setter, callback ? detail::RowCallback::call : nullptr, callback.get());
    kept.swap(callback);
  }

  struct Free {
    void operator()(Cpt_Solver *handle) const noexcept { Cpt_deleteSolver(handle); }
  };
  std::unique_ptr<Cpt_Solver, Free> handle_;
  std::unique_ptr<detail::RowCallback> lazy_, cuts_;
};

}  // namespace counterpoint

#endif
