package main

// In an undirected graph, each vertex's share is that of its edges' weights.
func Example() {
	main()
	// Output:
	// [0.400  0.200  0.400] adds up to 1.000
	// [0.167  0.333  0.333  0.167] adds up to 1.000
}
