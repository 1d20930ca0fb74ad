package dev.quasinorm.internal.runtime;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.BackendProvider;
import dev.quasinorm.spi.BackendUnavailableException;
import dev.quasinorm.spi.DeviceMatrix;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the backends on the class path, and picks one for a matrix. */
public final class Backends {
    /** The request that leaves the choice open. */
    public static final String AUTO = "auto";

    private static final Logger LOG = LoggerFactory.getLogger("dev.quasinorm.Quasinorm");
    private static final Pattern REQUEST = Pattern.compile("([a-z][a-z0-9-]*)(?::(\\d{1,6}))?");

    /** The project's own backends. Asking for one that is not installed is no typing error, and may fall back. */
    private static final List<String> KNOWN = List.of("cpu", "cuda", "spark");

    /** The warnings already logged, so that a loop of solves does not repeat one. */
    private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

    private static final Backends INSTALLED =
            new Backends(ServiceLoader.load(BackendProvider.class, Backends.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList());

    private final List<BackendProvider> providers;

    /**
     * A running backend that holds the matrix.
     *
     * @param requested the name that was asked for
     * @param used the name of this one
     * @param reason why another did not run
     */
    public record Loaded(
            Backend backend, DeviceMatrix matrix, String requested, String used, Optional<String> reason) {}

    Backends(List<BackendProvider> providers) {
        this.providers = providers.stream()
                .sorted(Comparator.comparingInt(BackendProvider::priority).reversed())
                .toList();
    }

    /** Returns those on the class path. */
    public static Backends installed() {
        return INSTALLED;
    }

    /** Returns them by rank, the highest first. */
    public List<BackendProvider> providers() {
        return providers;
    }

    /** Starts the backend that a request names, or one in its place, and loads a matrix. */
    public Loaded load(Matrix matrix, BackendRequest job) {
        String requested = job.name();
        if (requested.equals(AUTO)) {
            return firstUsable(matrix, job, provider -> provider.suits(matrix, job.work()), Optional.empty());
        }
        Matcher request = REQUEST.matcher(requested);
        List<String> installed =
                providers.stream().map(BackendProvider::name).sorted().toList();
        if (!request.matches() || !(KNOWN.contains(request.group(1)) || installed.contains(request.group(1)))) {
            throw new InvalidInputException("the backend is '" + requested + "', but must be " + AUTO + " or one of "
                    + installed + ", which a device may follow as in cuda:1");
        }
        String name = request.group(1);
        int device = request.group(2) == null ? 0 : Integer.parseInt(request.group(2));
        try {
            return open(named(name), device, matrix, job, Optional.empty());
        } catch (BackendUnavailableException e) {
            if (!job.fallback() || name.equals("cpu")) {
                throw e;
            }
            String reason = String.valueOf(e.getMessage());
            Loaded loaded = firstUsable(matrix, job, other -> other.name().equals("cpu"), Optional.of(reason));
            warn(requested, reason);
            return loaded;
        }
    }

    private static void warn(String backend, String reason) {
        if (WARNED.add(reason)) {
            LOG.warn("Running on the CPU, not on {}: {}", backend, reason);
        }
    }

    /** Returns how many threads may work on the host before a backend is chosen. */
    public int hostThreads(int most) {
        try (Backend cpu = named("cpu").open(0)) {
            return Math.min(most, cpu.threads());
        } catch (BackendUnavailableException e) {
            return 1;
        }
    }

    private BackendProvider named(String name) {
        return providers.stream()
                .filter(provider -> provider.name().equals(name))
                .findFirst()
                .orElseThrow(() -> missing(name));
    }

    private static BackendUnavailableException missing(String name) {
        String provider = "dev/quasinorm/" + name + "/" + name.substring(0, 1).toUpperCase(Locale.ROOT)
                + name.substring(1) + "Provider.class";
        if (Backends.class.getResource("/" + provider) != null) {
            return new BackendUnavailableException(
                    "the " + name + " backend is on the class path, but its entry in META-INF/services is not",
                    "merge the service files when shading, as Maven's ServicesResourceTransformer"
                            + " and Gradle's mergeServiceFiles() do",
                    null);
        }
        return new BackendUnavailableException(
                "the " + name + " backend is not on the class path",
                "add the dependency dev.quasinorm:backend-" + name,
                null);
    }

    private Loaded firstUsable(
            Matrix matrix, BackendRequest job, Predicate<BackendProvider> wanted, Optional<String> earlier) {
        Optional<String> reason = earlier;
        BackendUnavailableException last = null;
        Map<String, String> unusable = new LinkedHashMap<>();
        for (BackendProvider provider : providers.stream().filter(wanted).toList()) {
            try {
                Loaded loaded = open(provider, 0, matrix, job, reason);
                unusable.forEach(Backends::warn);
                return loaded;
            } catch (BackendUnavailableException e) {
                LOG.debug("Passing over the {} backend", provider.name(), e);
                reason = reason.or(() -> Optional.of(provider.name() + ": " + e.getMessage()));
                last = e;
                if (!e.isAbsent()) {
                    unusable.put(provider.name(), String.valueOf(e.getMessage()));
                }
            }
        }
        throw last == null ? missing("cpu") : last;
    }

    private static Loaded open(
            BackendProvider provider, int device, Matrix matrix, BackendRequest job, Optional<String> reason) {
        Backend backend = provider.open(device);
        try {
            backend.limitThreads(job.threads());
            return new Loaded(backend, backend.load(matrix), job.name(), provider.name(), reason);
        } catch (RuntimeException | Error e) {
            backend.close();
            throw e;
        }
    }
}
