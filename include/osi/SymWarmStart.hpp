// The warm start of OsiSymSolverInterface: a root basis and solutions.
#ifndef SymWarmStart_H
#define SymWarmStart_H

#include <memory>
#include <string>

#include "CoinError.hpp"
#include "CoinWarmStart.hpp"
#include "symphony.h"

class SymWarmStart : public CoinWarmStart {
 public:
  /** An empty one. */
  SymWarmStart() {}
  /** Copies `description`, which stays the caller's. */
  SymWarmStart(warm_start_desc *description) : held_(sym_create_copy_warm_start(description), sym_delete_warm_start) {}
  /** Reads what writeToFile saved. Throws CoinError if it cannot. */
  SymWarmStart(const char *file) : held_(sym_read_warm_start(const_cast<char *>(file)), sym_delete_warm_start) {
    if (!held_)
      throw CoinError(std::string("no warm start can be read from ") + (file ? file : "null"), "SymWarmStart",
                      "SymWarmStart");
  }

  CoinWarmStart *clone() const override { return new SymWarmStart(*this); }
  /** Null if this is empty. Free it with sym_delete_warm_start. */
  warm_start_desc *getCopyOfWarmStartDesc() const { return sym_create_copy_warm_start(held_.get()); }
  /** Returns 0, or -1 on failure. */
  int writeToFile(const char *file) const { return sym_write_warm_start_desc(held_.get(), const_cast<char *>(file)); }

 private:
  friend class OsiSymSolverInterface;
  // Never changed, so copies can share it.
  std::shared_ptr<warm_start_desc> held_;
};

#endif
