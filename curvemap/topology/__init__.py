"""One curve: its x-monotone arcs, critical points and asymptotes, all exact."""
