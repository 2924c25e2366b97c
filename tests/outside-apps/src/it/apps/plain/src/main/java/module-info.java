module outside {
    requires io.promisewatch;
}
