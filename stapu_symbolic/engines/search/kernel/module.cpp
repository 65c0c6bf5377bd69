// The Python face of the kernel: it checks arguments and lets go of the GIL. See ../_kernel.pyi.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "search.hpp"

namespace py = pybind11;
using namespace search;

namespace {

using Pairs = std::vector<std::pair<int, int>>;
using MoveData = std::tuple<py::object, double, std::vector<std::pair<int, double>>, double>;
using StartData = std::tuple<std::shared_ptr<Network>, int, Pairs>;
using Unlocked = py::call_guard<py::gil_scoped_release>;

void require(bool condition, const char* message) {
  if (!condition) throw py::value_error(message);
}

void require_below(const std::vector<int>& numbers, int end, const char* message) {
  for (int number : numbers) require(0 <= number && number < end, message);
}

Graph make_graph(const std::vector<std::vector<MoveData>>& moves, double price) {
  Graph graph;
  for (const auto& leaving : moves) {
    for (const auto& [action, cost, outcomes, lost] : leaving) {
      require(!outcomes.empty() && cost >= 0, "a move needs an outcome, and a cost of 0 or more");
      for (auto [node, chance] : outcomes) {
        require(0 <= node && node < count(moves) && chance > 0, "no such outcome");
        graph.outcomes.push_back({node, std::min(chance, 1.0)});
      }
      graph.end_move(cost, lost);
    }
    graph.end_node();
  }
  graph.finish(price);
  return graph;
}

void check_effect(const Labelling& labelling, const Pairs& effect) {
  for (auto [task, table] : effect) {
    require(0 <= task && task < count(labelling.codes), "no such task");
    require(0 <= table && table < count(labelling.tables), "no such table");
    const int codes = labelling.codes[task];
    require(codes == 0 || codes == count(labelling.tables[table]), "a table has the wrong size");
  }
}

std::shared_ptr<Network> make_network(const std::vector<std::vector<MoveData>>& moves,
                                      const std::vector<int>& places, const std::vector<int>& rests,
                                      const Labelling& labelling, double price, int most_sites) {
  const int nodes = count(moves);
  require(nodes > 0 && count(places) == nodes && count(labelling.effect_of_node) == nodes,
          "each node needs moves, a place and an effect");
  require(price >= 0 && most_sites > 0, "the price or the number of sites is too low");
  require_below(places, INT32_MAX, "no such place");
  require_below(rests, nodes, "no such node");
  Graph graph = make_graph(moves, price);
  py::gil_scoped_release unlocked;
  return std::make_shared<Network>(std::move(graph), places, rests, labelling, most_sites);
}

Labelling make_labelling(std::vector<Table> tables, std::vector<int> effect_of_node,
                         std::vector<Pairs> effects, Pairs background, std::vector<int> codes) {
  Labelling labelling{std::move(tables), std::move(effect_of_node), std::move(effects),
                      std::move(background), std::move(codes)};
  require_below(labelling.effect_of_node, count(labelling.effects), "no such effect");
  require_below(labelling.codes, INT32_MAX, "a task cannot have fewer than 0 codes");
  for (const Table& table : labelling.tables) {
    for (int code : table) require(code < count(table), "no such code");
  }
  for (const Pairs& effect : labelling.effects) check_effect(labelling, effect);
  check_effect(labelling, labelling.background);
  return labelling;
}

std::unique_ptr<Search> make_search(const std::vector<StartData>& robots,
                                    const std::vector<int>& open_tasks, double haste,
                                    std::uint64_t seed) {
  require(!robots.empty(), "there must be a robot");
  std::vector<Start> starts;
  for (const auto& [network, node, codes] : robots) {
    require(network && network->is_measured(), "the network must be measured first");
    starts.push_back({network, node, codes});
    require(network->tasks() == starts[0].network->tasks(), "the networks differ in their tasks");
    require_below({node}, network->graph.size(), "no such node");
    for (auto [task, code] : codes) {
      require_below({task}, network->tasks(), "no such task");
      if (network->has_task(task))
        require_below({code}, network->automaton(task).done(), "no such code");
    }
  }
  require_below(open_tasks, starts[0].network->tasks(), "no such task");
  py::gil_scoped_release unlocked;
  return std::make_unique<Search>(starts, open_tasks, haste, seed);
}

const Route& route_of(const Search& search, int robot) {
  require_below({robot}, count(search.best().routes), "no such robot");
  return search.best().routes[robot];
}

void resume(Search& search, int robot, const std::vector<int>& places,
            const std::vector<int>& tasks) {
  require_below(tasks, route_of(search, robot).network().tasks(), "no such task");
  require_below(places, INT32_MAX, "no such place");
  search.resume(robot, places, tasks);
}

std::optional<std::vector<int>> walk(Search& search, int robot) {
  require(!route_of(search, robot).network().graph.branches, "this robot's moves branch");
  return search.walk(robot);
}

std::optional<std::vector<Step>> strategy(Search& search, int robot) {
  route_of(search, robot);
  py::gil_scoped_release unlocked;
  return search.strategy(robot);
}

// A task that no route has counts as one.
int stops(const Search& search) { return search.best().stops() + count(search.best().missing); }

void begin(Search& search, Work iterations, Work work, double heat) {
  require(iterations > 0 && work > 0 && heat > 0, "a round needs iterations, work and heat");
  py::gil_scoped_release unlocked;
  search.begin({iterations, work, heat});
}

}  // namespace

PYBIND11_MODULE(_kernel, module) {
  py::class_<Labelling>(module, "Labelling", py::module_local()).def(py::init(&make_labelling));
  py::class_<Network, std::shared_ptr<Network>>(module, "Network", py::module_local())
      .def(py::init(&make_network))
      .def("measure", &Network::measure, Unlocked())
      .def_property_readonly("sites", &Network::sites)
      .def_property_readonly("branches", [](const Network& self) { return self.graph.branches; });
  py::class_<Step>(module, "ProductStep", py::module_local())
      .def_readonly("node", &Step::node)
      .def_readonly("move", &Step::move)
      .def_readonly("successors", &Step::successors);
  py::class_<Search>(module, "Search", py::module_local())
      .def(py::init(&make_search))
      .def("resume", &resume)
      .def("construct", &Search::construct, Unlocked())
      .def("balance",
           [](Search& self, double risk, double limit) {
             self.balance({risk, limit});
           })
      .def("begin", &begin)
      .def("anneal", &Search::anneal, Unlocked())
      .def("walk", &walk)
      .def("strategy", &strategy)
      .def_property_readonly("has_plan", &Search::has_plan)
      .def_property_readonly("improvements", &Search::improvements)
      .def_property_readonly("stops", &stops)
      .def_property_readonly("makespan", [](const Search& self) { return self.best().makespan(); });
}
