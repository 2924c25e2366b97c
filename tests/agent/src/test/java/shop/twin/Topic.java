package shop.twin;

/**
 * A program that notes what it can observe, which must be the same in every run. Its fields are made before a late
 * attach. The test demands a report for each line that has the comment "planted", which proves that its class is watched.
 */
interface Topic {
    void observe(Observations seen) throws Exception;
}
