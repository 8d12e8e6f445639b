"""Tests of the client, for python3 or for sage -python. The ranks are those of Cremona's tables."""

import multiprocessing
import os
import signal
import threading
import unittest
from fractions import Fraction

import desc_ec

try:
    from sage import all as sage
except ImportError:
    sage = None


def upper(n):
    return desc_ec.rank([-n * n, 0]).upper


class Client(unittest.TestCase):
    def test_rank(self):
        r = desc_ec.rank([0, 0, 1, -7, 6])
        self.assertEqual((r.lower, r.upper, r.assumes), (3, 3, []))
        self.assertTrue(all(y * y + y == x**3 - 7 * x + 6 for x, y in r.points))
        self.assertIn("rank = 3", str(r))
        given = desc_ec.rank("y^2 + y = x^3 - x", [(Fraction(1, 4), Fraction(-5, 8))], search=False, timeout=60)
        self.assertEqual(given.points, [(Fraction(1, 4), Fraction(-5, 8))])

    def test_a_hypothesis_stays(self):
        r = desc_ec.rank([0, 0, 1, -1234567, 7654321], search=False)
        self.assertEqual(r.assumes, ["GRH"])
        self.assertTrue("GRH" in str(r) and "GRH" in repr(r))

    def test_values_come_back(self):
        for value in [None, True, -7, -(7**9000), Fraction(-1, 3**9000), "3/4", '"{exit()}\\\n ü', [1, [Fraction(1, 2)]], {"a": 1}]:
            self.assertTrue(desc_ec.evaluate("v", v=value) == value)
        with self.assertRaises(TypeError):
            desc_ec.evaluate("v", v=0.1)

    def test_errors_keep_the_variables(self):
        with desc_ec.Session() as session:
            session.evaluate("rank = 5; curve = 6")
            for code, kind in [("1/0", "value"), ("1 +", "syntax"), ("solve_norm(2, 7)", "insoluble")]:
                with self.assertRaises(desc_ec.DescError) as caught:
                    session.evaluate(code)
                self.assertEqual(caught.exception.kind, kind)
            self.assertEqual((session.evaluate("rank"), session.rank([0, 1]).upper), (5, 0))

    def test_an_interrupt_keeps_the_variables(self):
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores the signal
        with desc_ec.Session() as session:
            session.evaluate("a = 1")
            threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
            with self.assertRaises(KeyboardInterrupt):
                session.evaluate("while true { }")
            self.assertEqual(session.evaluate("a + 1"), 2)

    def test_forked_processes_have_their_own_desc(self):
        self.assertEqual(upper(5), 1)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            self.assertEqual(pool.map(upper, [1, 5, 34, 2]), [0, 1, 2, 0])
        self.assertEqual(upper(34), 2)

    @unittest.skipUnless(sage, "Sage is not here")
    def test_curves_of_sage(self):
        E = sage.EllipticCurve([0, 1, 1, -2, 0])
        r = desc_ec.rank(E, [5 * E(0, 0), E(0)], effort=sage.Integer(0))
        self.assertEqual((r.upper, [P.curve() for P in r.points]), (2, [E, E]))
        K = sage.QuadraticField(5, "a")
        F = sage.EllipticCurve([0, -K.gen(), 0, 1, K.gen() ** 2])
        r = desc_ec.rank(F, [F(0, K.gen())])
        self.assertTrue(r.lower >= 1 and all(P in F and P.has_infinite_order() for P in r.points))
        self.assertEqual(desc_ec.evaluate("E.conductor + q", E=E, q=sage.QQ(1) / 2), Fraction(779, 2))
        with self.assertRaises(TypeError):
            desc_ec.rank(sage.EllipticCurve(sage.GF(7), [1, 1]))


if __name__ == "__main__":
    unittest.main()
