// The benchmark's traces in GiNaC. It prints its seconds, and a number to compare answers by.
// Build: g++ -O2 ginac_traces.cpp -o ginac_traces -lginac -lcln
// Its argument is "compton", or a number of slashes.
#include <ginac/ginac.h>

#include <chrono>
#include <iostream>
#include <string>
#include <vector>

using namespace GiNaC;

// A formula, and values for its symbols.
struct Answer {
    ex formula;
    lst values;
};

// An electron p and a photon k become p + k - q and q.
static Answer compton() {
    const varidx mu(symbol("mu"), 4), nu(symbol("nu"), 4);
    const symbol p("p"), k("k"), q("q"), m("m"), pk("pk"), pq("pq");
    scalar_products dots;
    dots.add(p, p, m * m);
    dots.add(k, k, 0);
    dots.add(q, q, 0);
    dots.add(p, k, pk);
    dots.add(p, q, pq);
    dots.add(k, q, pk - pq);

    const ex electron = dirac_slash(p, 4) + m * dirac_ONE();
    const ex absorbed = dirac_slash(k, 4);
    const ex emitted = dirac_slash(q, 4);
    auto vertex = [&](const ex &first, const ex &second) {
        const ex direct = first * (electron + absorbed) * second / (2 * pk);
        const ex crossed = second * (electron - emitted) * first / (2 * pq);
        return direct - crossed;
    };
    const ex there = vertex(dirac_gamma(mu), dirac_gamma(nu));
    const ex back = vertex(dirac_gamma(nu.toggle_variance()), dirac_gamma(mu.toggle_variance()));
    const ex trace = dirac_trace((electron + absorbed - emitted) * there * electron * back);
    return {(trace.simplify_indexed(dots) / 4).expand(), lst{m == 1, pk == 2, pq == 3}};
}

// The trace of so many different momenta.
static Answer slashes(int count) {
    const std::vector<symbol> momenta(count);
    scalar_products dots;
    lst values;
    ex word = dirac_ONE();
    for (int i = 0; i < count; i++) {
        word = word * dirac_slash(momenta[i], 4);
        for (int j = 0; j < i; j++) {
            const symbol dot;
            dots.add(momenta[i], momenta[j], dot);
            values.append(dot == 1 + (i * j + i + j) % 7);
        }
    }
    return {dirac_trace(word).simplify_indexed(dots), values};
}

int main(int, char **arguments) {
    const std::string work = arguments[1];
    const auto start = std::chrono::steady_clock::now();
    const Answer answer = work == "compton" ? compton() : slashes(std::stoi(work));
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    const ex number = answer.formula.subs(answer.values).evalf();
    std::cout << "[" << seconds.count() << ", [" << number << "]]\n";
}
