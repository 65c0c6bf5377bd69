#include "automaton.hpp"

#include <algorithm>
#include <map>

namespace search {

namespace {

constexpr int MOST_COMPARED_CODES = 2100;
constexpr int MOST_STAGES = 130;  // each stage past these gets one advance only

// Builds the stages depth first. A stage is the best codes that the letters so far may have given.
class Stages {
 public:
  explicit Stages(const Automaton& automaton) : automaton_(automaton) {
    numbers_[{automaton.done()}] = LAST_STAGE;
  }

  std::vector<Advance> from(int code) {
    std::vector<int> codes;
    add(codes, code);
    std::sort(codes.begin(), codes.end());
    if (!numbers_.count(codes)) explore(codes, FIRST_STAGE);
    return {found_.rbegin(), found_.rend()};
  }

 private:
  // Adds the code and all that the background makes of it. False if that is nothing new.
  bool add(std::vector<int>& codes, int code) const {
    bool has_grown = false;
    const auto is_better = [&](int other) { return automaton_.covers(other, code); };
    const auto is_worse = [&](int other) { return automaton_.covers(code, other); };
    while (std::none_of(codes.begin(), codes.end(), is_better)) {
      codes.erase(std::remove_if(codes.begin(), codes.end(), is_worse), codes.end());
      codes.push_back(code);
      has_grown = true;
      if (automaton_.background() != NONE) code = automaton_.step(code, automaton_.background());
    }
    return has_grown;
  }

  void explore(const std::vector<int>& codes, int stage) {
    numbers_[codes] = stage;
    std::vector<Advance> leaving;
    for (int letter = 0; letter < automaton_.letters(); ++letter) {
      if (!automaton_.helps(letter)) continue;
      std::vector<int> after = codes;
      bool has_grown = false;
      for (int code : codes) has_grown |= add(after, automaton_.step(code, letter));
      if (!has_grown) continue;
      std::sort(after.begin(), after.end());
      if (!numbers_.count(after)) {
        if (count(numbers_) > MOST_STAGES && !leaving.empty() && stage != FIRST_STAGE) continue;
        explore(after, count(numbers_));
      }
      leaving.push_back({stage, numbers_[after], letter});
    }
    found_.insert(found_.end(), leaving.begin(), leaving.end());
  }

  const Automaton& automaton_;
  std::map<std::vector<int>, int> numbers_;
  std::vector<Advance> found_;
};

}  // namespace

Automaton::Automaton(std::vector<Table> letter_tables, int background_letter)
    : tables_(std::move(letter_tables)),
      background_(background_letter),
      size_(count(tables_[0]) + 1) {
  for (Table& table : tables_) {
    table.push_back(done());
    auto& sources = sources_.emplace_back(size_);
    for (int code = 0; code < size_; ++code) {
      if (table[code] < 0) table[code] = done();
      sources[table[code]].push_back(code);
    }
  }
  if (size_ <= MOST_COMPARED_CODES) find_covers();
  find_horizons();
  follow_background();
  is_plain_ = check_plain();
}

// Language inclusion: works back from the pairs in which only the second code is done.
void Automaton::find_covers() {
  covers_.assign(size_ * size_, true);
  std::vector<std::pair<int, int>> refuted;
  const auto refute = [&](int code, int other) {
    if (!covers_[code * size_ + other]) return;
    covers_[code * size_ + other] = false;
    refuted.push_back({code, other});
  };
  for (int code = 0; code < done(); ++code) refute(code, done());
  while (!refuted.empty()) {
    const auto [code, other] = refuted.back();
    refuted.pop_back();
    for (const auto& sources : sources_) {
      for (int earlier : sources[code]) {
        for (int other_earlier : sources[other]) refute(earlier, other_earlier);
      }
    }
  }
}

// Longest paths by Kahn's algorithm, among the codes that can be done. It never gets past a cycle.
void Automaton::find_horizons() {
  std::vector<int> unsettled(size_, 0), longest(size_, 0);  // the former counts letters
  const auto work_back = [&](auto is_due) {
    std::vector<int> queue{done()};
    for (int head = 0; head < count(queue); ++head) {
      for (const auto& sources : sources_) {
        for (int earlier : sources[queue[head]]) {
          if (earlier != done() && is_due(earlier, queue[head])) queue.push_back(earlier);
        }
      }
    }
    return queue;
  };
  work_back([&](int code, int) { return ++unsettled[code] == 1; });
  const std::vector<int> bounded = work_back([&](int code, int after) {
    longest[code] = std::max(longest[code], longest[after] + 1);
    return --unsettled[code] == 0;
  });
  horizons_.assign(size_, NEVER);
  for (int code : bounded) horizons_[code] = longest[code];
}

void Automaton::follow_background() {
  is_as_good_as_done_.assign(size_, false);
  for (std::vector<int> due{done()}; !due.empty();) {
    const int code = due.back();
    due.pop_back();
    if (is_as_good_as_done_[code]) continue;
    is_as_good_as_done_[code] = true;
    if (background_ == NONE) return;
    due.insert(due.end(), sources(code, background_).begin(), sources(code, background_).end());
  }
}

bool Automaton::helps(int letter) const {
  if (letter == background_) return false;
  for (int code = 0; code < done(); ++code) {
    if (!covers(code, step(code, letter))) return true;
  }
  return false;
}

bool Automaton::check_plain() const {
  for (int letter = 0; letter < letters(); ++letter) {
    for (int code = 0; code < done(); ++code) {
      const int after = step(code, letter);
      if (!covers(after, code) || !covers(after, step(after, letter))) return false;
      if (letter == background_ && !covers(code, after)) return false;
    }
  }
  return true;
}

std::vector<Advance> advances(const Automaton& automaton, int code) {
  return Stages(automaton).from(code);
}

}  // namespace search
