package dev.quasinorm.cli.internal.fit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quasinorm.Status;
import dev.quasinorm.cli.internal.common.JsonText;
import dev.quasinorm.cli.internal.common.Text;
import dev.quasinorm.cli.internal.report.BackendReport;
import dev.quasinorm.cli.internal.report.CertificateReport;
import dev.quasinorm.cli.internal.report.Summary;
import dev.quasinorm.fit.Fit;
import dev.quasinorm.fit.Model;
import dev.quasinorm.fit.PathPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A fit as text or JSON. */
record FitReport(FittedTable result) {
    private static final int TERMS_SHOWN = 20;

    String json() {
        Fit fit = result.fit();
        Model model = fit.model();
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        describe(fit.chosen(), root.put("p", fit.chosen().p()));
        root.set("intercept", byOutput(result.intercepts()));
        ObjectNode coefficients = root.putObject("coefficients");
        result.terms().forEach(term -> coefficients.set(term.name(), byOutput(term.coefficients())));
        root.put("target", result.table().targetName());
        root.put("loss", model.loss().name());
        root.put(
                "huber_delta", model.loss().delta().stream().boxed().findFirst().orElse(null));
        model.classes().forEach(root.putArray("classes")::add);
        root.put("rows", result.table().matrix().rows());
        root.put("features", result.table().features().size());
        root.put(
                "cv_measure",
                result.measure().toLowerCase(Locale.ROOT).replace(' ', '_').replace('-', '_'));
        root.set("confusion", fit.confusion().map(FitReport::rows).orElse(null));
        root.set("selection_shares", fit.selectionShares().map(this::byFeature).orElse(null));
        root.set("backend", BackendReport.json(fit.backend(), fit.backendDetail()));
        root.set("certificate", new CertificateReport(fit.certificate(), model.outputs(), false).json());
        result.notices().forEach(root.putArray("notices")::add);
        ArrayNode paths = root.putArray("paths");
        for (List<PathPoint> path : fit.paths()) {
            ArrayNode points = paths.addObject().put("p", path.get(0).p()).putArray("points");
            path.forEach(point -> describe(point, points.addObject()));
        }
        return JsonText.of(root);
    }

    /** Returns a number, or a list with one for each class of a multinomial model. */
    private static JsonNode byOutput(List<Double> values) {
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        values.forEach(list::add);
        return values.size() == 1 ? list.get(0) : list;
    }

    private static ArrayNode rows(double[][] table) {
        ArrayNode rows = JsonNodeFactory.instance.arrayNode();
        Stream.of(table).forEach(row -> Arrays.stream(row).forEach(rows.addArray()::add));
        return rows;
    }

    private ObjectNode byFeature(double[] shares) {
        ObjectNode node = JsonNodeFactory.instance.objectNode();
        IntStream.range(0, shares.length).filter(j -> shares[j] > 0).forEach(j -> node.put(result.name(j), shares[j]));
        return node;
    }

    private static void describe(PathPoint point, ObjectNode node) {
        node.put("lambda", point.lambda())
                .put("status", point.status().toString())
                .put("objective", point.objective())
                .put("nonzeros", point.model().support().length)
                .put("cv_error", point.error().map(PathPoint.Estimate::mean).orElse(null))
                .put(
                        "cv_standard_error",
                        point.error().map(PathPoint.Estimate::standardError).orElse(null));
    }

    String summary() {
        PathPoint chosen = result.fit().chosen();
        Summary summary = new Summary();
        summary.add("target", "%s: %s", result.table().targetName(), result.description());
        summary.add("status", "%s", chosen.status());
        summary.add("p", "%s", Text.number(chosen.p(), 6));
        summary.add("lambda", "%s", Text.number(chosen.lambda(), 6));
        chosen.error()
                .ifPresent(error -> summary.add(
                        "held-out error",
                        "%s +/- %s (%s)",
                        Text.number(error.mean(), 4),
                        Text.number(error.standardError(), 2),
                        result.measure()));
        if (chosen.status() != Status.UNBOUNDED) {
            summary.add(
                    "certificate",
                    "%s",
                    result.fit().certificate().holds() ? "holds" : "fails; --report or --json says where");
        }
        if (!result.isMultinomial()) {
            summary.add("intercept", "%s", Text.number(chosen.model().intercept(), 6));
        }
        addTerms(summary);
        if (chosen.error().isPresent()) {
            Confusion.of(result).ifPresent(confusion -> addConfusion(summary, confusion));
        }
        return summary.toString();
    }

    private void addTerms(Summary summary) {
        List<FittedTable.ChosenFeature> terms = result.terms();
        String cut = terms.size() > TERMS_SHOWN ? ", the most influential being" : "";
        summary.add(
                "features",
                "%,d of %,d%s",
                terms.size(),
                result.table().features().size(),
                cut);
        List<String> classes = result.fit().model().classes();
        boolean byClass = result.isMultinomial() && classes.size() <= Confusion.MOST_COLUMNS;
        Optional<double[]> shares = result.fit().selectionShares();
        List<List<String>> rows = new ArrayList<>();
        if (byClass) {
            rows.add(row("", Columns.abbreviated(classes).stream(), ""));
            rows.add(row("(intercept)", numbers(result.intercepts()), ""));
        } else if (result.isMultinomial()) {
            rows.add(row("", Stream.of("standardised norm"), ""));
        }
        for (FittedTable.ChosenFeature term : terms.subList(0, Math.min(TERMS_SHOWN, terms.size()))) {
            rows.add(row(
                    term.name(),
                    numbers(byClass || !result.isMultinomial() ? term.coefficients() : List.of(term.standardized())),
                    shares.map(all -> Columns.percent(all[term.index()]) + " of folds")
                            .orElse("")));
        }
        if (byClass || !terms.isEmpty()) {
            Columns.aligned(rows).forEach(line -> summary.add("", "%s", line));
        }
    }

    private static List<String> row(String name, Stream<String> values, String share) {
        return Columns.row(name, Stream.concat(values, Stream.of(share)));
    }

    private static Stream<String> numbers(List<Double> values) {
        return values.stream().map(value -> String.format(Locale.ROOT, "% .6g", value));
    }

    private static void addConfusion(Summary summary, Confusion confusion) {
        summary.add("held-out rows", "%s%% classified rightly", Text.number(100 * confusion.accuracy(), 3));
        if (confusion.classes().size() <= TERMS_SHOWN) {
            Columns.aligned(confusion.cells()).forEach(line -> summary.add("", "%s", line));
        }
    }
}
