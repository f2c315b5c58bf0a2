"""Every tolerance of the numeric algebra and geometry."""

import sys
from fractions import Fraction

#: How far any input is taken to be off. It also covers the rounding of later operations,
#: because a bound never falls below this fraction of its value.
INPUT_ERROR = 2 * sys.float_info.epsilon
#: The same for figures that are asked how they lie, since each took a few steps of its own.
FIGURE_ERROR = 32 * INPUT_ERROR
#: The same for things that are compared, which may have come by long and different ways.
EQUALITY_ERROR = 512 * INPUT_ERROR
#: The same for the carried Δ of cycles, which may be what is left of a cancellation. It decides
#: only where the coefficients agree to every digit.
SAME_DELTA = 1e-8
#: The same for the carried determinant of maps.
SAME_DETERMINANT = 1e-4
#: A second form of a value is taken if its error is so many times less.
PREFERENCE = 4
#: Beyond this radius a cycle counts as nearly straight, so that m alone tells its place.
STRAIGHT = 4096
#: Beside the largest term of a multivector, another is residue up to this.
RESIDUE = 2048 * INPUT_ERROR
#: Two values of one quantity that differ by this show that rounding has taken over.
LOST = 1e-6
#: A map has no kind if the bound on the error of trace² / det is larger.
SWAMPED = 1e-3
#: A quick inverse is used only if its condition number is smaller.
MAX_CONDITION = 1e8
#: An inverse by formula is used if it is off by at most so many times what is unavoidable.
CLOSED_INVERSE_LOSS = 16
#: An inverse by elimination is used if each equation holds to this fraction of its terms.
ELIMINATION_RESIDUAL = 8 * INPUT_ERROR
#: There is no inverse if the bound on its error is this fraction of it, or more.
LOOSEST_INVERSE = 0.25
#: A formula for square roots suits some blades if it is this good for an element near 1.
ROOT_TRIAL_ERROR = 1e-14
#: That formula gives up on a + b I where (b I / a)² is larger: a - b is mostly rounding then.
UNLIKE_EIGENVALUES = 0.9
#: An iterated root is within a few steps of the end once its eigenvalues are this near.
NEAR_ROOT = 0.01
#: An iterated root is false if its square is off by more than this fraction of the element.
FALSE_ROOT = 1e-3
#: Below this, an angle and its tangent are the same float.
SMALL_ANGLE = 1e-8
#: Oblique units whose lengths differ by more than this factor are balanced for ``.native``.
UNLIKE_LENGTHS = 10
#: An exact formula is evaluated again in more digits where the bound on its error is larger.
DOUBT = 1e-11
#: Decimals read from floats keep their own determinant or Δ if it is this near the carried one.
CONSISTENT = 1e-13
#: Where a flow's angle squared is below this, a derivative by it comes from a series.
NEARLY_PARABOLIC = 1e-5
#: However large an angle is, a sine or cosine above this is not taken for zero.
SMALL_SINE = 1e-9
#: Beyond this angle, neighbouring floats are a good part of a turn apart.
MAX_ANGLE = 0.5 / INPUT_ERROR
#: A traced orbit closes if its ends are within this fraction of the tracing's tolerance.
CLOSED_ORBIT = 1e-6
#: Cycles are put in order by so many digits of their coefficients, so that rounding has no say.
ORDERING_DIGITS = 9
#: An input of an exact formula is moved by this fraction of itself, to find the formula's slope.
FLOAT_NUDGE = 1e-6
#: The same in ball arithmetic. It is far above rounding, so that a jump is not taken for a slope.
BALL_NUDGE = Fraction(1, 10**10)
#: How far a coordinate is taken to be off there, with room for the slope being only an estimate.
BALL_INPUT_ERROR = 4 * INPUT_ERROR
#: The value of an exact expression is known once so many of its leading bits are certain.
CERTAIN_BITS = 60
#: An exact constant is zero if it cancels to so many bits, which is 2,000 digits.
BITS_OF_ZERO = 6700
