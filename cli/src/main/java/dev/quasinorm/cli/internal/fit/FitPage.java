package dev.quasinorm.cli.internal.fit;

import dev.quasinorm.cli.internal.common.Text;
import dev.quasinorm.cli.internal.report.CertificateReport;
import dev.quasinorm.cli.internal.report.Page;
import dev.quasinorm.fit.Fit;
import dev.quasinorm.fit.PathPoint;
import java.util.List;

/** The page of {@code fit --report}. */
record FitPage(FittedTable result) {
    String html() {
        Fit fit = result.fit();
        PathPoint chosen = fit.chosen();
        Page page = new Page(
                "Model of " + Text.shortened(result.table().targetName(), 80),
                result.file().getFileName() + ": " + result.description());
        page.fact(
                "Features chosen",
                chosen.model().support().length + " of "
                        + result.table().features().size());
        page.fact("p", Text.number(chosen.p(), 6));
        page.fact("Lambda", Text.number(chosen.lambda(), 4));
        chosen.error()
                .ifPresent(error -> page.fact(
                        "Held-out " + result.measure(),
                        Text.number(error.mean(), 4) + " ± " + Text.number(error.standardError(), 2)));
        page.fact("Status", chosen.status().toString());
        if (chosen.error().isPresent()) {
            PathCharts charts = new PathCharts(result);
            page.chart(
                    charts.errors(),
                    "The error on held-out rows for each p, with a band of one standard error."
                            + " Among exponents that the folds cannot tell apart, the smallest model is chosen.");
            page.chart(
                    charts.coefficients(),
                    "Features enter as lambda falls. The most influential of the chosen"
                            + " ones are in colour, and up to " + PathCharts.MOST_GREY + " others in grey.");
        }
        addTerms(page);
        Agreement.of(result).addTo(page);
        page.list("Certificate", new CertificateReport(fit.certificate()).sentences(chosen.p(), result::name));
        page.list("Notices", result.notices());
        return page.html();
    }

    private void addTerms(Page page) {
        List<FittedTable.Term> terms = result.terms();
        List<Page.Row> rows = terms.stream()
                .limit(Page.MOST_ROWS)
                .map(term -> new Page.Row(
                        List.of(term.name(), Text.number(term.coefficient(), 4), Text.number(term.standardized(), 3)),
                        term.standardized()))
                .toList();
        String intercept = Text.number(result.fit().model().intercept(), 6);
        String cut =
                rows.size() < terms.size() ? "The " + rows.size() + " most influential of " + terms.size() + ". " : "";
        page.table(
                "Chosen features",
                List.of("Feature", "Coefficient", "Standardised"),
                rows,
                terms.isEmpty()
                        ? "None: the model is its intercept alone, " + intercept + "."
                        : cut + "The intercept is " + intercept + ". Coefficients are in the table's units;"
                                + " a standardised one is the effect of one standard deviation of its feature.");
    }
}
