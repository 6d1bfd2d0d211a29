"""The benchmark behind `bench/run`. It measures the `pairs` program from outside, as a user meets it."""
