package main

func init() {
	benchmarks = append(benchmarks, benchmark{
		"Calls: fib(32)", "gp",
		script("fn fib(n) { if n < 2 { return n }; return fib(n - 1) + fib(n - 2) }\nprint(fib(32))", "2178309"),
		gp("fib(n) = if(n < 2, n, fib(n - 1) + fib(n - 2));\nfib(32)", "2178309"),
	}, benchmark{
		"Loops: 10^7 rounds", "gp",
		script("s = 0; for i in 1..10^7 { s += i * i % 7 }; print(s)", "20000001"),
		gp("s = 0; for(i = 1, 10^7, s += i * i % 7); s", "20000001"),
	}, benchmark{
		"Start-up, with a call into libpari", "gp",
		script("print(is_prime(2^89 - 1))", "true"),
		job{command: []string{"gp", "-q", "-f"}, input: "isprime(2^89 - 1)\n", want: "1"},
	})
}
