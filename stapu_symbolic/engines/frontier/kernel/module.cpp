// The Python face of the kernel: it checks arguments and frees the interpreter. See ../_kernel.pyi.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cmath>
#include <tuple>

#include "diagram.hpp"
#include "layer.hpp"

namespace py = pybind11;
using namespace frontier;

namespace {

constexpr double MOST_RISK = 750;  // of one move: no float is a smaller probability

void require(bool condition, const char* message) {
  if (!condition) throw py::value_error(message);
}

void require_places(const std::vector<int>& places, std::size_t size) {
  for (int place : places)
    require(place >= 0 && static_cast<std::size_t>(place) < size, "no such place");
}

OrderedNetwork make_network(const std::vector<std::tuple<int, int, double, double>>& given,
                            const std::vector<bool>& rests) {
  std::vector<Arc> arcs;
  for (const auto& [tail, head, risk, cost] : given) {
    require_places({tail, head}, rests.size());
    require(tail != head, "an arc must join two places");
    require(risk >= 0 && risk <= MOST_RISK, "a risk must lie between 0 and 750");
    require(cost >= 0 && std::isfinite(cost), "a cost must be a number of 0 or more");
    arcs.push_back({tail, head, risk, cost});
  }
  return OrderedNetwork(std::move(arcs), rests);
}

Round run_round(const OrderedNetwork& network, const std::vector<int>& starts,
                const std::vector<int>& tasks, std::size_t width, const py::function& poll,
                bool use_dominance) {
  require_places(starts, network.size());
  require_places(tasks, network.size());
  require(starts.size() <= MOST_SURPLUS, "too many robots");
  require(width > 0, "the width must be above 0");
  const py::gil_scoped_release released;
  Watch watch([&poll](std::size_t bytes) {
    const py::gil_scoped_acquire held;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    const double risk = poll(bytes).cast<double>();
    require(risk >= 0, "the poll must return a risk of 0 or more");
    return risk;
  });
  return search(network, starts, tasks, {width, use_dominance}, watch);
}

}  // namespace

PYBIND11_MODULE(_kernel, module) {
  module.attr("MOST_PLACES") = MOST_PLACES;
  module.attr("MOST_ROBOTS") = MOST_SURPLUS;
  py::class_<Round>(module, "Round", py::module_local())
      .def_readonly("flow", &Round::flow)
      .def_readonly("is_exact", &Round::is_exact)
      .def_readonly("is_narrowed", &Round::is_narrowed)
      .def_readonly("least_risk", &Round::least_risk)
      .def_readonly("nodes", &Round::nodes)
      .def_readonly("layers", &Round::layers)
      .def_readonly("dominated", &Round::dominated)
      .def_readonly("too_risky", &Round::too_risky);
  py::class_<OrderedNetwork>(module, "OrderedNetwork", py::module_local())
      .def(py::init(&make_network), py::arg("arcs"), py::arg("rests"))
      .def("search", &run_round, py::arg("starts"), py::arg("tasks"), py::arg("width"),
           py::arg("poll"), py::arg("use_dominance") = true);
}
