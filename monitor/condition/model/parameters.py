"""Every tuned number of the model, with its unit and where it comes from.

"Tuned" means chosen on simulated fleets (the practice fleets, and `benchmarks/` with seeds under
105, and 111) and then checked on others. A spread is one standard deviation.
Signals are in % of the duty point.
"""

from typing import NamedTuple

MONTH_DAYS = 30.4375
IMPOSSIBLE = -1e4  # a log chance
LEAST_VISITS = 3  # days with a reading: the fewest that give a baseline and survive one slip

# --- Slopes, in % of head or power for each % of flow

USUAL_PUMP_SLOPE = 0.55  # a radial pump near its best efficiency; stands in for a missing curve
USUAL_POWER_SLOPE = 0.45  # likewise
# A system's slope is twice its friction share, and is seldom known: the grid, and its prior.
SYSTEM_SLOPES = (0.0, 0.4, 1.0, 1.7)
SYSTEM_SLOPE_CHANCES = (0.1, 0.28, 0.37, 0.25)
USUAL_SYSTEM_SLOPE = 1.1
GRID_SPREAD = 0.15  # share by which the truth may lie off the nearest point of that grid
USUAL_SPEED_EFFECT = 0.8  # % of flow per unit speed for each % of speed, at the usual slopes

# --- Scatter from visit to visit, before a pump's own log corrects it

DIAL_SCATTER = 0.25  # share of a gauge's stated error limit; most of the limit is steady bias
METER_SCATTER = 0.45  # share of a flow meter's stated error limit
POWER_SCATTER_PCT = 1.3  # clamp meters and panel meters, with the supply's own variation
REPEAT_SHARE = 0.5  # of a reading's variance, which a repeat on the same day averages away
# How many visits these figures weigh against a pump's own scatter. An installation's weigh more,
# since its kernels already span a wide range. Tuned.
PRIOR_VISITS, INSTALLATION_PRIOR_VISITS = 4.0, 12.0

# --- Covariates: the spread of each one's effect on a signal, in % for each % unless noted

LEVEL_SPREAD_PCT = 60.0  # wide, so that a signal's level is learnt and says nothing itself
CURVE_TILT = 0.04  # a pump's slope against its maker's curve, within ISO 9906 tolerances
GUESSED_TILT = 0.3  # against a guessed curve: real slopes run from 0.2 to 1.2
POWER_TILT = 0.2  # a power curve is less exact, and a motor's efficiency moves with load
BEYOND_CURVE_TILT = 0.7  # past the curve's ends, for each % of its range
UNSEEN_HEAD_M = 2.5  # velocity head and fittings between the gauges, where bores are not given
SPEED_EFFECT_SPREAD = 0.4  # wider would let a drive that makes up for a fault explain it away
SLOWER_EFFECT_SPREAD = 0.8  # besides, under the first speed: on a static system flow collapses
SPEED_BEND_SPREAD = 1.1  # for each 100 %² of speed: static head bends the effect
VALVE_EFFECT_SPREAD = 1.0
VALVE_BEND_SPREAD = 0.3  # for each 100 %² of opening: a valve does little until well closed
VALVE_BUMP_SPREAD_PCT = 3.0  # about that curve, at each quarter more or less of opening
# Openings this close are one setting, and are averaged over about this many visits. Tuned.
VALVE_PLAY_PCT, VALVE_VISITS = 2.5, 4
SUCTION_EFFECT_SPREAD = 0.08  # on position; narrow, so that the effect keeps its physical sign
# On position, of suction's move from its mean over a few visits. Wide, since a booster's delivery
# pressure may ride with its suction, and safe, since no lasting fault can hide in it.
SUCTION_JITTER_SPREAD, JITTER_VISITS = 0.3, 4
DRAWDOWN_SPREAD_M = {"gauge": 0.7, "level": 5.0}  # suction loss at the duty flow
DENSITY_EFFECT_SPREAD = 0.3  # on power: SG is logged coarsely
VOLTS_EFFECT_SPREAD = 0.7  # on power from amps: magnetising current follows the voltage
OTHER_PUMPS_SPREAD_PCT = 30.0  # on position, of each set of pumps running alongside
MOST_PUMP_SETS = 8  # rarer sets share one covariate

# --- Restlessness: how a sound pump's signals move in time


class Kernel(NamedTuple):
    """One way to be restless, and its prior chance. Spreads are in the signal's own unit."""

    chance: float
    scatter: float  # from visit to visit, beyond the instruments' own
    linger: float  # over some days, which matters to daily logs
    wander: float  # over some months
    season: float  # over the year


LINGER_MONTHS, WANDER_MONTHS = 0.15, 4.0
# In units of the instruments' scatter: gauges wander with temperature and age. Tuned.
INSTRUMENT_KERNELS = (
    Kernel(0.82, 0, 0.25, 0.2, 0),
    Kernel(0.08, 0, 0.6, 1.0, 0.3),
    Kernel(0.10, 3.5, 0.5, 0.5, 0),  # a rough meter, such as a drawdown test
)
# A drive whose speed is not logged moves head by tens of %, as in a real booster's log.
HIDDEN_DRIVE_KERNELS = (Kernel(0.02, 1.5, 6, 14, 0), Kernel(0.02, 10, 6, 12, 0))  # in % of head
DRIVE_SPREAD_PCT = 3.5  # the least spread of head for which a drive is thought of
SWINGING_PCT = (
    8.0  # a spread that wear seldom reaches; each 2 % more makes a drive e times likelier
)
HELD_FLOW_SLOPE = 0.5  # of the system: head that moves the flow less than this suggests a drive
# In % of head for position, and in units of SUCTION_UNIT_M for suction. From a steady tank to a
# well, a closed loop and a station whose other pumps are not logged. Tuned.
INSTALLATION_KERNELS = (
    Kernel(0.38, 0.45, 0.15, 0.08, 0.25),
    Kernel(0.20, 0.8, 0.3, 0.3, 2),
    Kernel(0.09, 0.7, 0.4, 1.3, 2),
    Kernel(0.13, 2.7, 1, 1, 2),
    Kernel(0.10, 1.1, 0.8, 2.8, 8),
    Kernel(0.05, 8, 2, 2.5, 7),
    Kernel(0.05, 26, 5, 5, 12),
)
SUCTION_UNIT_M = 0.3
# A main or a deep well wanders more than a tank: in proportion, past this suction head or depth.
STEADY_SUCTION_M, MOST_ROAM = 6.0, 2.0
WELL_ONSETS = 0.25  # times the usual, as a water table also sinks when nothing is wrong; tuned

# --- Outliers

OUTLIER_SPREADS = 3.6  # from the prediction; a sound reading is that far out once in thousands
OUTLIER_CAUTION = 6.0  # more, divided by the visits seen, while the scatter is little known
OUTLIER_PRIOR_VISITS = 3.0  # that the instruments' stated scatter counts for, at the start
OUTLIER_INSTALLATION_SCATTER = 4.0  # in a kernel's units: lenient until the log says otherwise
OUTLIER_LEVEL_DRIFT, OUTLIER_SLOPE_DRIFT = 0.4, 0.25  # scatters in a month: a fault may be growing
FIRST_CHECKS = (3, 6, 12)  # at these visits, the first readings are checked against the later ones
RARE_LEAP_VISITS = 36  # a flow that leaps less often than once in these is set aside when it does
MISREADING_CHANCE = 0.02  # of a reading, too slight to be an outlier

# --- Faults in time

# A fault is a step, a ramp or a ramp that steepens: its age to these powers. Tuned.
SHAPE_CHANCES = (0.18, 0.64, 0.18)
GAUGE_STEPS = 0.3  # times that chance of a step, since a gauge mostly drifts
SHAPE_MONTHS = 10.0  # at this age, the three shapes have the same usual size
SIZE_SPREAD = 0.45  # share of a fault's usual size
FAST_CHANCE = 0.035  # for each e-fold beyond the usual size: a real membrane fouled in five weeks
UNDER_WAY_MONTHS = 4.0  # a fault under way at the first visit is as likely as one in these months
LONGEST_GAP_MONTHS = 12.0  # a longer gap between visits makes an onset no likelier
LEFT_BY_REPAIR_MONTHS = 6.0  # a repair leaves some of its fault as often as one begins in these
BEND_CHANCE = 0.02  # a month, that a fault changes its pace or jumps
FORECAST_TAIL = 0.16  # of the draws, left off each end so that the range holds 4 times in 5; tuned
UNMETERED_FORECAST_TAIL = 0.23  # the same with no meter, where the draws spread too widely
LEAST_VISIBLE = 0.5  # squared standard deviations that a fault of the usual size must show by
LEAST_DIAL_SHARE = 0.05  # of the head: a discharge gauge that shows less cannot hide a loss
MOST_FAULTS = 2  # at once; a third would have no signal left to show in
LEAST_TREND_MONTHS = 0.7  # no rate is told from less

# --- Events

EVENT_STEP_PCT = 5.0  # how far work may move a signal before the reading counts as an outlier
NEW_TERMS_STEP_PCT = 30.0  # the same, for a new curve, setup or piping
# A jump at a visit, in standard deviations of its prediction. Tuned.
STIRRED_SPREADS = 1.5  # with none this large, work is taken to have changed nothing
JUMP_SPREADS = 2.4  # a repair must beat its baseline by this, to set a new one
STEP_TOLL = 0.6  # more, for each step already taken
RECOVERY_SPREADS = 2.8  # a rise this large may be a repair that nobody logged
AIMED_CHANCE = 0.03  # work is aimed at a fault if it mends a cause that has this chance
MENDED_SHARE = {"aimed": 0.3, "by chance": 0.6}  # of a fault, won back, for it to count as ended

# --- Decisions

SURE = 0.72  # the chance of a fault that raises a flag; tuned for under 0.75 % false alarms
UNMETERED_LEAST = 1.7  # times the least wear that is flagged, with no flow meter; tuned
STILL_LIKELY = 0.6  # a flag stands while the chance stays over this
STILL_MATTERS = 0.75  # and its size over this share of the least that matters
STANDING_VISITS = 12  # and it was sure within this many visits
SURE_TO_ACT = 0.95  # the chance of a fault that act needs; tuned for under 0.5 % of sound pumps
FAR_PAST_ACT = 4.0  # times the threshold: from here a size times its chance needs no more surety
SUSPICIOUS = 0.1  # worth a check; tuned for under two checks a year on a sound pump
STILL_SUSPICIOUS = 0.13  # worth another, once a week has been tried
WORTH_SAYING = 0.3  # a smaller suspicion is given no size
SETTLED = 0.9  # a flag that is less sure than this is also worth an early reading
GROWING = 0.7  # the chance from which a fault is said to be growing, or to have come at once
TELLING_SPREADS = 1.5  # standard deviations by which a check must part two causes
CLOSE_CALL = 0.9  # under this chance, the runner-up is told
RANGE_HOLDS = 0.95  # the chance that the range holds the true size
SIZE_BIAS = 0.09  # share of a size, from gauge bias and the curve's slope, that no scatter shows

# --- The level against the maker's curve, weighed apart from any change

CURVE_TOLERANCE_PCT = 7.5  # build tolerance, with gauge and meter bias
SHUTOFF_TOLERANCE_PCT = 9.0  # makers hold shut-off head less closely than head at duty
FLOW_TOLERANCE_PCT = 8.0  # ISO 9906 grade 2B, which matters on a steep curve
UNSEEN_TOLERANCE_M = 4.0  # where neither bores nor friction are given; a real booster lost 4 m
UNSEEN_FULL_FLOW_M3S = 0.05  # smaller pumps run at lower velocities, and hide less
ONE_POINT_SPREAD_PCT = 20.0  # the error of a one-point curve's shut-off head
CURVE_SPREADS = 3.0  # standard deviations of their median, which widen the tolerance
CURVE_ACT_SHARE = 0.35  # of the tolerance, by which that many must pass the act threshold
CURVE_VISITS = 4  # the newest, whose median is set against the curve

# --- Bounds on the work

WINDOW_VISITS = 48  # the most that are weighed together
WINDOW_PAST = (6, 12, 10)  # of a longer log: its first visits, an even spread, and the last
DRAWS = 128  # from the posterior, for each verdict
