// A map with an order of elimination, and the distances that the diagram asks for.
#pragma once

#include <cstdint>
#include <vector>

namespace frontier {

// A risk in the high bits and a cost in the low ones. Sums are exact, so ties are ties, and the
// cost breaks them. Every arc weighs more than 0.
__extension__ typedef __int128 Weight;

constexpr Weight NO_WAY = Weight{1} << 118;  // hundreds of them still add up
constexpr int MOST_PLACES = 16;              // on a frontier, with the place in hand

Weight weight_of(double risk);
double risk_of(Weight weight);

struct Arc {
  int tail, head;
  double risk, cost;
};

enum class Direction { FROM, TO };

// Places are numbered in the order of elimination. Eliminating one joins its later neighbours by
// shortcuts, which makes the map chordal. Two passes then give the true distance along every
// shortcut (P3C: Planken, de Weerdt and van der Krogt, 2008).
class OrderedNetwork {
 public:
  // Throws std::invalid_argument if a place has MOST_PLACES later neighbours or more.
  OrderedNetwork(std::vector<Arc> all_arcs, const std::vector<bool>& rests);

  int size() const { return static_cast<int>(shortcuts_.size()); }
  std::size_t arc_count() const { return arcs_.size(); }
  std::vector<int> later_neighbours(int place) const;
  Weight to_rest(int place) const { return to_rest_[place]; }

  // For two ends of a shortcut: their distance, and whether a single arc is that short.
  Weight distance(int from, int to) const { return from == to ? 0 : way(from, to).weight; }
  bool is_direct(int from, int to) const { return way(from, to).arc >= 0; }

  // For every place, its distance from or to the nearest of the given ones.
  std::vector<Weight> distances(Direction direction, const std::vector<int>& places) const;

  // Each adds `count` shortest paths to `flow`, which is by arc.
  void follow_shortcut(int from, int to, int count, std::vector<int>& flow) const;
  void follow_to_rest(int from, int count, std::vector<int>& flow) const;
  void follow_path(int from, int to, std::vector<int>& flow) const;

 private:
  struct Way {
    Weight weight = NO_WAY;
    int arc = -1, via = -1;  // one of the two, unless there is no way
  };
  struct Shortcut {
    int later;
    Way out, back;
  };

  const Way& way(int from, int to) const;
  Way& make_way(int from, int to);
  void shorten(int from, int via, int to);
  void descend(const std::vector<Weight>& left, int from, int count, std::vector<int>& flow) const;

  std::vector<Arc> arcs_;
  std::vector<Weight> weights_, to_rest_;
  std::vector<std::vector<int>> leaving_;
  std::vector<std::vector<Shortcut>> shortcuts_;
};

}  // namespace frontier
