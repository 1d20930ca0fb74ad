package dev.quasinorm.internal.runtime;

/**
 * Counts the products of one solve with A or its transpose, and enforces their limit. Work on some of a stored
 * matrix's columns counts as the fraction of a product that it is.
 */
public final class ProductBudget {
    private final long limit;
    private double spent;
    private boolean refused;

    /** Unwinds a solve from the place where a product would have passed the limit. */
    public static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1;

        private Exhausted() {
            super("the limit on the products was reached");
        }
    }

    /** Sets the limit, which is the largest long for none. */
    public ProductBudget(long limit) {
        this.limit = limit;
    }

    /** Begins another solve under the same limit. */
    void reset() {
        spent = 0;
        refused = false;
    }

    /** Tells whether there is a limit. */
    public boolean isLimited() {
        return limit != Long.MAX_VALUE;
    }

    /** Returns the limit. */
    public long limit() {
        return limit;
    }

    /**
     * Counts products that are about to be taken.
     *
     * @throws Exhausted if they would pass the limit
     */
    public void spend(double products) {
        if (products > remaining()) {
            refused = true;
            throw new Exhausted();
        }
        spent += products;
    }

    /** Returns how many more the limit allows, which is none once any have been refused. */
    public double remaining() {
        return refused ? 0 : (double) limit - spent;
    }

    /** Returns the count so far, rounded up. */
    public long spent() {
        return (long) Math.ceil(spent);
    }
}
