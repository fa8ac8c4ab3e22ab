// The cable-trench problem (Vasko and others, 2002): every site needs a cable of its own to the hub, and cables may share a
// trench. The objectives are the length of the trenches, and that of the cables.
// Usage: cable_trench [SITES]
#include <algorithm>
#include <cmath>
#include <iostream>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "counterpoint.hpp"

using counterpoint::Row;

const double infinity = std::numeric_limits<double>::infinity();

struct Trench {
  int from, to;
  double length;
};

// Site 0 is the hub. The columns are 1 for each trench that is dug, and then the length of each site's cable. The only written
// rows say that one trench leads to each site.
class Network {
 public:
  explicit Network(int sites) : sites_(sites) {
    std::minstd_rand random;
    std::vector<double> x, y;
    for (int site = 0; site < sites; site++) {
      x.push_back(random() % 100);
      y.push_back(random() % 100);
    }
    for (int from = 0; from < sites; from++)
      for (int to = 1; to < sites; to++)
        if (from != to) trenches_.push_back({from, to, std::ceil(std::hypot(x[from] - x[to], y[from] - y[to]))});
  }

  void load(counterpoint::Solver &solver) const {
    const double one = 1;
    for (int site = 1; site < sites_; site++) solver.call(Cpt_addRow, 0, nullptr, nullptr, 1, 1);
    for (int column = 0; column < count(); column++) {
      const int row = trenches_[column].to - 1;
      solver.call(Cpt_addCol, 1, &row, &one, 0, 1, trenches_[column].length);
      solver.call(Cpt_setInteger, column);
    }
    for (int site = 1; site < sites_; site++) {
      // No cable is shorter than the straight one, whose trench comes first.
      solver.call(Cpt_addCol, 0, nullptr, nullptr, trenches_[site - 1].length, infinity, 0);
      solver.call(Cpt_setObj2Coeff, cable(site), 1);
    }
  }

  std::vector<Row> brokenRows(const std::vector<double> &x) const {
    std::vector<double> distance(sites_, infinity);
    distance[0] = 0;
    for (int round = 1; round < sites_; round++)
      for (int column = 0; column < count(); column++) {
        const Trench &trench = trenches_[column];
        if (x[column] > 0.5) distance[trench.to] = distance[trench.from] + trench.length;
      }
    if (std::count(distance.begin(), distance.end(), infinity) > 0) return {connect(distance)};
    std::vector<Row> rows;
    for (int site = 1; site < sites_; site++)
      if (x[cable(site)] < distance[site] - 1e-6) rows.push_back(lengthen(site, distance));
    return rows;
  }

 private:
  int count() const { return static_cast<int>(trenches_.size()); }
  int cable(int site) const { return count() + site - 1; }

  // Some trench must lead from the sites that the hub reaches to the others.
  Row connect(const std::vector<double> &distance) const {
    Row row{{}, {}, 1, infinity};
    for (int column = 0; column < count(); column++) {
      if (distance[trenches_[column].from] == infinity || distance[trenches_[column].to] < infinity) continue;
      row.columns.push_back(column);
      row.elements.push_back(1);
    }
    return row;
  }

  // A Benders cut: the cable is as long as in this network, less what other trenches could save.
  Row lengthen(int site, const std::vector<double> &distance) const {
    Row row{{cable(site)}, {1}, distance[site], infinity};
    for (int column = 0; column < count(); column++) {
      const Trench &trench = trenches_[column];
      const double saving = std::min(distance[trench.to], distance[site]) - distance[trench.from] - trench.length;
      if (saving <= 0) continue;
      row.columns.push_back(column);
      row.elements.push_back(saving);
    }
    return row;
  }

  int sites_;
  std::vector<Trench> trenches_;
};

int main(int argc, char **argv) try {
  const Network network(argc > 1 ? std::max(std::stoi(argv[1]), 2) : 10);
  counterpoint::Solver solver;
  network.load(solver);
  solver.setLazyRows([&](const std::vector<double> &x) { return network.brokenRows(x); });
  const counterpoint::Front front = solver.solve();
  std::cout << Cpt_getStatusName(front.status()) << ": " << front.outcomes().size() << " outcomes\n";
  for (const counterpoint::Outcome &outcome : front)
    std::cout << "trench " << outcome.values[0] << ", cable " << outcome.values[1] << "\n";
} catch (const std::exception &error) {
  std::cerr << error.what() << "\n";
  return 1;
}
