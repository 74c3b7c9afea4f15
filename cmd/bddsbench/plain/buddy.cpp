// The operations of queens.bdds and multiplier.bdds, in the same order, for BuDDy.
//
//	g++ -O2 -o buddy buddy.cpp -lbdd
//	buddy queens|multiplier N

#include <bdd.h>

#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

static double queens(int n) {
	bdd_setvarnum(n * n);
	auto queen = [n](int i, int j) { return bdd_ithvar(i * n + j); };
	bdd board = bddtrue;
	for (int i = 0; i < n; i++) {
		bdd somewhere = bddfalse;
		for (int j = 0; j < n; j++)
			somewhere |= queen(i, j);
		board &= somewhere;
	}
	for (int i = 0; i < n; i++)
		for (int j = 0; j < n; j++) {
			bdd safe = bddtrue;
			for (int k = n - 1; k >= 0; k--)
				for (int l = n - 1; l >= 0; l--)
					if ((k != i || l != j) && (k == i || l == j || k - l == i - j || k + l == i + j))
						safe &= !queen(k, l);
			board &= !queen(i, j) | safe;
		}
	return bdd_satcount(board);
}

static double multiplier(int n) {
	bdd_setvarnum(2 * n);
	std::vector<bdd> product(2 * n, bddfalse);
	for (int i = 0; i < n; i++) {
		bdd carry = bddfalse;
		for (int j = 0; j < n; j++) {
			bdd addend = bdd_ithvar(2 * i) & bdd_ithvar(2 * j + 1);
			bdd half = product[i + j] ^ addend;
			bdd next = (product[i + j] & addend) | (half & carry);
			product[i + j] = half ^ carry;
			carry = next;
		}
		product[i + n] = carry;
	}
	return bdd_nodecount(product[n - 1]);
}

int main(int argc, char **argv) {
	if (argc != 3)
		return 2;
	// A million nodes at first, a table that doubles, and a cache of a quarter of its size.
	bdd_init(1 << 20, 1 << 18);
	bdd_setmaxincrease(1 << 26);
	bdd_setcacheratio(4);
	bdd_gbc_hook(nullptr);
	int n = std::atoi(argv[2]);
	std::printf("result %.0f\n", std::string(argv[1]) == "queens" ? queens(n) : multiplier(n));
}
