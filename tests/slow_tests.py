"""Which tests wait for `make test-slow`, so that `make test` stays quick. CI runs both."""

SLOW_FIXTURES = {"chromium", "site"}
ONE_OF_EACH_KIND = {
    "mochizuki.joint_shear",  # formulas and limits
    "aij.arakawa_shear",  # a choice
    "masuo.hooked_lap",  # tables
    "tsuno.bonded_flexure",  # a search
    "bsl.column",  # applicability, confirmations and editions
    "bsl.seismic",  # a list
}
"""What a test of the engine on every bundled provision is tried on first."""


def is_slow(test):
    if SLOW_FIXTURES.intersection(test.fixturenames):
        return True
    # The provisions' own tests are never thinned: they guard the numbers.
    if test.path.parent.name == "provisions" or not hasattr(test, "callspec"):
        return False
    from members import BUNDLED  # it loads the library, which must wait until the cache is set aside

    name = test.callspec.id.partition(" on ")[0]
    return name in BUNDLED and name not in ONE_OF_EACH_KIND
