#include "network.hpp"

#include <algorithm>
#include <numeric>

namespace search {

namespace {

// Groups of nodes that lie near one another: Gonzalez's farthest-first centres, in moves.
std::vector<std::vector<int>> clusters(const Graph& graph, const std::vector<int>& nodes,
                                       int most) {
  std::vector<std::vector<int>> groups(std::min(most, count(nodes)));
  if (count(nodes) <= most) {
    for (int k = 0; k < count(nodes); ++k) groups[k] = {nodes[k]};
    return groups;
  }
  std::vector<int> distance(graph.size(), graph.size()), group(graph.size(), 0);
  const auto nearer = [&](int a, int b) { return distance[a] < distance[b]; };
  for (int number = 0; number < most; ++number) {
    std::vector<int> queue{*std::max_element(nodes.begin(), nodes.end(), nearer)};
    distance[queue[0]] = 0;
    for (int head = 0; head < count(queue); ++head) {
      const int node = queue[head];
      group[node] = number;
      for (int k = graph.first_arrival[node]; k < graph.first_arrival[node + 1]; ++k) {
        const int source = graph.arrivals[k].source;
        if (distance[source] <= distance[node] + 1) continue;
        distance[source] = distance[node] + 1;
        queue.push_back(source);
      }
    }
  }
  for (int node : nodes) groups[group[node]].push_back(node);
  return groups;
}

}  // namespace

Network::Network(Graph robot_graph, std::vector<int> node_places, const std::vector<int>& rests,
                 const Labelling& labelling, int most_sites)
    : graph(std::move(robot_graph)),
      places(std::move(node_places)),
      effect_of_node_(labelling.effect_of_node),
      tasks_(labelling.codes.size()),
      nodes_{rests} {
  node_of_place.assign(*std::max_element(places.begin(), places.end()) + 1, NONE);
  for (int node = graph.size() - 1; node >= 0; --node) node_of_place[places[node]] = node;
  read_tasks(labelling);
  place_sites(graph.branches ? 1 : most_sites);  // chance decides where a general robot arrives
}

void Network::read_tasks(const Labelling& labelling) {
  const int effects = count(labelling.effects);
  std::vector<std::vector<std::pair<int, int>>> changes(tasks());  // effect and table, by task
  for (int effect = 0; effect < effects; ++effect) {
    for (auto [task, table] : labelling.effects[effect]) changes[task].push_back({effect, table});
  }
  std::vector<int> background(tasks(), NONE);  // NONE is the table that changes nothing
  for (auto [task, table] : labelling.background) background[task] = table;
  std::map<std::vector<int>, std::shared_ptr<const Automaton>> shapes;
  for (int task = 0; task < tasks(); ++task) {
    if (labelling.codes[task] == 0) continue;
    std::vector<int> alphabet;
    if (count(changes[task]) < effects) alphabet.push_back(NONE);
    const auto letter_of = [&](int table) {
      return static_cast<int>(std::find(alphabet.begin(), alphabet.end(), table) -
                              alphabet.begin());
    };
    tasks_[task].letters.assign(effects, 0);
    for (auto [effect, table] : changes[task]) {
      if (letter_of(table) == count(alphabet)) alphabet.push_back(table);
      tasks_[task].letters[effect] = static_cast<std::uint16_t>(letter_of(table));
    }
    std::vector<int> shape = alphabet;
    shape.insert(shape.end(), {background[task], labelling.codes[task]});
    if (!shapes.count(shape)) {
      Table unchanged(labelling.codes[task]);
      std::iota(unchanged.begin(), unchanged.end(), 0);
      std::vector<Table> tables;
      for (int table : alphabet)
        tables.push_back(table == NONE ? unchanged : labelling.tables[table]);
      const int idle = letter_of(background[task]);
      shapes[shape] = std::make_shared<Automaton>(tables, idle < count(alphabet) ? idle : NONE);
    }
    tasks_[task].automaton = shapes[shape];
  }
}

void Network::place_sites(int most_sites) {
  std::map<std::vector<int>, int> numbers;
  for (int task = 0; task < tasks(); ++task) {
    if (!has_task(task)) continue;
    tasks_[task].sites.resize(automaton(task).letters());
    for (int wanted = 0; wanted < automaton(task).letters(); ++wanted) {
      if (!automaton(task).helps(wanted)) continue;
      std::vector<int> found;
      for (int node = 0; node < graph.size(); ++node) {
        if (letter(task, node) == wanted) found.push_back(node);
      }
      for (const std::vector<int>& group : clusters(graph, found, most_sites)) {
        const auto [entry, is_new] = numbers.try_emplace(group, sites());
        if (is_new) nodes_.push_back(group);
        has_wide_sites_ = has_wide_sites_ || is_wide(entry->second);
        tasks_[task].sites[wanted].push_back(entry->second);
      }
    }
  }
}

bool Network::measure(Work allowed) {
  for (Work work = 0; !is_measured() && work <= allowed;) {
    ways_.push_back(safest_ways(graph, nodes_[ways_.size()], work));
    if (is_measured()) fill_tables();
  }
  return is_measured();
}

void Network::fill_tables() {
  for (auto* table : {&outward_, &inward_, &durations_}) table->assign(index(sites(), 0), 0);
  for (int to = 0; to < sites(); ++to) {
    const Ways& there = ways_[to];
    const auto nearer = [&](int a, int b) { return there.length[a] < there.length[b]; };
    for (int from = REST + 1; from < sites(); ++from) {
      const int node = *std::min_element(nodes_[from].begin(), nodes_[from].end(), nearer);
      outward_[index(from, to)] = inward_[index(to, from)] = there.length[node];
      durations_[index(to, from)] = there.duration[node];
    }
  }
}

void Network::count_steps() {
  for (const std::vector<int>& goals : nodes_) {
    const std::vector<int>& steps = node_steps_.emplace_back(fewest_steps(graph, goals));
    for (const std::vector<int>& sources : nodes_) {
      int& least = site_steps_.emplace_back(NEVER);
      for (int node : sources) least = std::min(least, steps[node]);
    }
  }
}

const Recipe& Network::recipe(int task, int code) {
  const std::lock_guard<std::mutex> lock(mutex_);
  const auto [entry, is_new] = tasks_[task].recipes.try_emplace(code);
  Recipe& made = entry->second;
  if (!is_new) return made;
  const int deadline = automaton(task).horizon(code);
  if (deadline < NEVER && node_steps_.empty()) count_steps();
  for (const Advance& advance : advances(automaton(task), code)) {
    made.stages = std::max(made.stages, advance.to + 1);
    made.arriving.resize(made.stages);
    for (int site : tasks_[task].sites[advance.letter]) {
      made.arriving[advance.to].push_back(count(made.options));
      made.options.push_back({advance.from, advance.to, site, deadline});
    }
  }
  return made;
}

const std::vector<bool>& Network::viable(int task) {
  const std::lock_guard<std::mutex> lock(mutex_);
  std::vector<bool>& found = tasks_[task].viable;
  if (!found.empty()) return found;
  const Automaton& dfa = automaton(task);
  const std::size_t size = graph.size();
  found.assign((dfa.done() + 1) * size, false);
  std::vector<std::pair<int, int>> due;
  const auto reach = [&](int code, int node) {
    if (found[code * size + node]) return;
    found[code * size + node] = true;
    due.push_back({code, node});
  };
  for (int node : nodes_[REST]) reach(dfa.done(), node);
  while (!due.empty()) {
    const auto [code, node] = due.back();
    due.pop_back();
    for (int earlier : dfa.sources(code, letter(task, node))) {
      for (int k = graph.first_arrival[node]; k < graph.first_arrival[node + 1]; ++k) {
        reach(earlier, graph.arrivals[k].source);
      }
    }
  }
  return found;
}

}  // namespace search
