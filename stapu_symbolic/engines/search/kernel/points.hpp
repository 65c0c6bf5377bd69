// The robots of one kind, seen as a travelling salesman's problem: points, and edges between them.
#pragma once

#include <optional>
#include <vector>

#include "forest.hpp"
#include "route.hpp"

namespace search {

// A *point* is a site or a robot's start. REST is the end of every route.
//
// Each edge's *weight* is its length plus a potential at both its points. That adds the same to
// all routes through the same sites. On a two-way map it makes the weights symmetric.
class Points {
 public:
  struct Candidate {
    int point;
    double weight;
  };

  // `robots` is the whole team. The sites are those of the open tasks.
  Points(const Network& network, const std::vector<Robot>& robots);

  int size() const { return count(arriving_); }
  int start(int robot) const { return network_.sites() + robot; }
  bool is_start(int point) const { return point >= network_.sites(); }
  bool is_symmetric() const { return is_symmetric_; }

  double weight(int from, int to) const {
    if (is_symmetric_ && (from == REST || is_start(to))) std::swap(from, to);
    if (from == REST || is_start(to)) return UNREACHABLE;
    const double length = is_start(from)
                              ? network_.ways(to).length[robots_[from - network_.sites()].start]
                              : network_.lengths_to(to)[from];
    return weight(from, to, length);
  }
  double weight(int from, int to, double length) const {
    return length + leaving_[from] + arriving_[to];
  }

  // The few points that a good route is likeliest to join this one to, lightest first.
  const std::vector<Candidate>& candidates(int point, Work& work);

  // The *ascent* finds far better potentials and candidates. It suits the routes of a whole team
  // of this kind that stop at every site, and begins only if it takes no more work than allowed.
  void begin_ascent(const std::vector<Route>& routes, Work allowed);
  void ascend(Work& work);
  bool is_ascending() const { return forest_.has_value(); }
  bool has_ascended() const { return has_ascended_; }

 private:
  void find_symmetry();
  void adopt_forest();

  const Network& network_;
  const std::vector<Robot>& robots_;
  std::vector<int> sites_, points_;  // the latter are the starts, the sites and REST
  bool is_symmetric_ = false, has_ascended_ = false;
  std::vector<double> leaving_, arriving_;  // potentials, by point
  std::vector<std::vector<Candidate>> candidates_;
  std::optional<Forest> forest_;
};

}  // namespace search
