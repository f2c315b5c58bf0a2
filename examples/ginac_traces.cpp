// The benchmark's traces in GiNaC. It prints its seconds, and a number to compare answers by.
// Arguments: "compton", or a number of slashes.
#include <chrono>
#include <ginac/ginac.h>
#include <iostream>
using namespace GiNaC;

int main(int, char **arguments) {
    std::string work = arguments[1];
    varidx mu(symbol("mu"), 4), nu(symbol("nu"), 4);
    scalar_products dots;
    auto start = std::chrono::steady_clock::now();
    ex result;
    lst values;
    if (work == "compton") {
        symbol p("p"), k("k"), q("q"), m("m"), pk("pk"), pq("pq");
        dots.add(p, p, m * m), dots.add(k, k, 0), dots.add(q, q, 0);
        dots.add(p, k, pk), dots.add(p, q, pq), dots.add(k, q, pk - pq);
        ex P = dirac_slash(p, 4) + m * dirac_ONE(), K = dirac_slash(k, 4), Q = dirac_slash(q, 4);
        auto vertex = [&](ex a, ex b) { return a * (P + K) * b / (2 * pk) - b * (P - Q) * a / (2 * pq); };
        ex there = vertex(dirac_gamma(mu), dirac_gamma(nu));
        ex back = vertex(dirac_gamma(nu.toggle_variance()), dirac_gamma(mu.toggle_variance()));
        result = (dirac_trace((P + K - Q) * there * P * back).simplify_indexed(dots) / 4).expand();
        values = lst{m == 1, pk == 2, pq == 3};
    } else {
        std::vector<symbol> momenta(std::stoi(work));
        ex word = dirac_ONE();
        for (size_t i = 0; i < momenta.size(); i++) {
            word = word * dirac_slash(momenta[i], 4);
            for (size_t j = 0; j < i; j++) {
                symbol dot;
                dots.add(momenta[i], momenta[j], dot);
                values.append(dot == 1 + (i * j + i + j) % 7);
            }
        }
        result = dirac_trace(word).simplify_indexed(dots);
    }
    std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::cout << "[" << seconds.count() << ", [" << result.subs(values).evalf() << "]]\n";
}
