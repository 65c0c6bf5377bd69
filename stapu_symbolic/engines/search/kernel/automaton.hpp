// One task's DFA, over the letters that one kind of robot can read.
#pragma once

#include <vector>

#include "graph.hpp"

namespace search {

using Table = std::vector<int>;  // for each code, the next one

// Its states are the task's codes and one more, `done()`. The *background* is the letter of a
// place that has none of the task's labels.
class Automaton {
 public:
  // In the tables, a negative code is done. `background_letter` is NONE if no node has it.
  Automaton(std::vector<Table> letter_tables, int background_letter);

  int done() const { return size_ - 1; }
  int letters() const { return count(tables_); }
  int background() const { return background_; }
  int step(int code, int letter) const { return tables_[letter][code]; }
  const std::vector<int>& sources(int code, int letter) const { return sources_[letter][code]; }

  // Whether every word that completes the task from `other` does so from `code`. For a very large
  // automaton this may be false although that holds.
  bool covers(int code, int other) const {
    if (code == other || code == done()) return true;
    return !covers_.empty() && covers_[code * size_ + other];
  }

  // Whether the letter, which is not the background, can bring the task on.
  bool helps(int letter) const;

  // Whether only the order of its stops counts: no letter ever harms, and neither the background
  // nor a letter read twice changes anything. Visits, either-ors and deliveries are plain.
  bool is_plain() const { return is_plain_; }

  // Whether the task is done, or will be if only the background follows.
  bool is_as_good_as_done(int code) const { return is_as_good_as_done_[code]; }

  // The most steps that completing the task from the code can take: its deadline, or NEVER.
  int horizon(int code) const { return horizons_[code]; }

 private:
  void find_covers();
  void find_horizons();
  void follow_background();
  bool check_plain() const;

  std::vector<Table> tables_;  // by letter
  int background_, size_;
  std::vector<std::vector<std::vector<int>>> sources_;  // by letter and code
  std::vector<bool> covers_;
  std::vector<int> horizons_;
  std::vector<char> is_as_good_as_done_;
  bool is_plain_;
};

// A way to get from one *stage* of a task to another: read this letter.
struct Advance {
  int from, to, letter;
};

constexpr int FIRST_STAGE = 0, LAST_STAGE = 1;

// The orders of letters that may complete the task from `code`, whatever is read between them.
// This is the automaton of the language's upward closure, with the background left out. It has
// no cycle, and advances into a stage come before those out of it. For a plain task it is exact.
// It is empty if the background alone may do, or if nothing does.
std::vector<Advance> advances(const Automaton& automaton, int code);

}  // namespace search
