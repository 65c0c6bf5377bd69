// The diagram's edges, kept only to read the best plan back.
#pragma once

#include <cstdint>
#include <new>
#include <vector>

#include "network.hpp"
#include "watch.hpp"

namespace frontier {

struct Leg {
  enum Kind { SHORTCUT, TO_REST, ROUND_TRIP } kind;
  int from, to;
};

// A *trail* is a number that stands for a multiset of legs. Trail 0 is the empty one.
class Trails {
 public:
  explicit Trails(Watch& watch) : watch_(watch), records_(1) {}

  std::uint32_t name(const Leg& leg) {
    watch_.append(legs_, leg);
    return static_cast<std::uint32_t>(legs_.size() - 1);
  }

  std::uint32_t extend(std::uint32_t trail, std::uint32_t leg, int count) {
    return count ? record({trail, leg, count}) : trail;
  }

  std::uint32_t unite(std::uint32_t trail, std::uint32_t other) {
    return trail && other ? record({trail, other, 0}) : trail + other;
  }

  // How often the trail takes each arc.
  std::vector<int> flow(std::uint32_t trail, const OrderedNetwork& network) const {
    std::vector<int> flow(network.arc_count());
    for (std::vector<std::uint32_t> pending{trail}; !pending.empty();) {
      const Record& record = records_[pending.back()];
      pending.pop_back();
      if (record.earlier) pending.push_back(record.earlier);
      if (!record.count) {
        if (record.added) pending.push_back(record.added);
        continue;
      }
      const auto& [kind, from, to] = legs_[record.added];
      if (kind == Leg::SHORTCUT) network.follow_shortcut(from, to, record.count, flow);
      if (kind == Leg::TO_REST) network.follow_to_rest(from, record.count, flow);
      if (kind == Leg::ROUND_TRIP) {
        network.follow_path(from, to, flow);
        network.follow_path(to, from, flow);
      }
    }
    return flow;
  }

 private:
  struct Record {
    std::uint32_t earlier, added;  // a trail; and a leg, or with a count of 0 another trail
    int count;
  };

  std::uint32_t record(const Record& added) {
    if (records_.size() == UINT32_MAX) throw std::bad_alloc();
    watch_.append(records_, added);
    return static_cast<std::uint32_t>(records_.size() - 1);
  }

  Watch& watch_;
  std::vector<Leg> legs_;
  std::vector<Record> records_;
};

}  // namespace frontier
