package dev.quasinorm.internal.multistart.search;

/**
 * A change of support: a drop, an addition, or both.
 *
 * @param row the tableau's row of the member that leaves, or {@link #NONE}
 * @param entry the outsider that enters, or {@link #NONE}
 * @param value the value that it takes
 * @param gain how much the objective falls, which may be negative
 */
record Exchange(int row, int entry, double value, double gain) {
    static final int NONE = -1;
}
