"""The concept questions of lab 4."""

from relkit.i18n import N_
from relkit.workbook import Option, Question

QUESTIONS = [
    Question(
        "not_rejected",
        N_("Pearson's test does not reject a law. What has been shown?"),
        [
            Option(
                N_("The law is the true one."),
                N_("Several different laws often pass on one sample. Can they all be true?"),
            ),
            Option(
                N_("The law is true with probability 0.95."),
                N_("0.95 is how often a true law passes. False laws may pass often too."),
            ),
            Option(
                N_("This sample is not enough to tell the law from the truth."),
                N_("A test can only reject. A larger sample may yet reject a law that passes now."),
                right=True,
            ),
        ],
    ),
    Question(
        "flat_hazard",
        N_("A unit's hazard is the same at every age. What does replacing old units early give?"),
        [
            Option(
                N_("Nothing: a new unit fails as often as an old one."),
                N_("This is the exponential law. Early replacement pays only if the hazard rises."),
                right=True,
            ),
            Option(
                N_("Fewer failures, because old units are worn."),
                N_("Wear would show as a hazard that rises with age."),
            ),
            Option(
                N_("More failures, because the density is highest at the start."),
                N_("The density falls only because fewer units are left. Their risk is the same."),
            ),
        ],
    ),
    Question(
        "lenient_tables",
        N_("Why is the bootstrap limit of D lower than the tabled one?"),
        [
            Option(
                N_("There are too few simulated samples."),
                N_("More of them would make the limit steadier, but no higher."),
            ),
            Option(
                N_("Fitting pulls the law towards the sample."),
                N_(
                    "A fitted law lies closer to its sample than the true law does. The table "
                    "is for a law named beforehand, so it lets poor fitted laws pass."
                ),
                right=True,
            ),
            Option(
                N_("The tested law is wrong for these data."),
                N_("The simulated samples do come from that law, whatever yours came from."),
            ),
        ],
    ),
    Question(
        "far_tail",
        N_("Two laws fit your sample equally well. Where may their predictions differ most?"),
        [
            Option(
                N_("In the mean life."),
                N_("Compare the means in your table: fitting makes them nearly equal."),
            ),
            Option(
                N_("In the time by which half have failed."),
                N_("The middle is where the data are thickest, and both laws follow them there."),
            ),
            Option(
                N_("In the time by which one unit in a thousand has failed."),
                N_("Fewer than 200 units say little about that. Only the law speaks there."),
                right=True,
            ),
        ],
    ),
]
