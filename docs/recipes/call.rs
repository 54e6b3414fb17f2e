// The model that recipes.md shows, for its further blocks of code.
pta::pta! {
    pub model Call {
        unit ms;
        clock x, y;
        param timeout in 1..=1s = 150;
        param work in 10..=500 = 80;
        action request, reply;

        automaton Client {
            initial loc Idle;
            loc Waiting while x <= timeout;
            loc Failed;
            Idle -> Waiting on request do { x = 0; }
            Waiting -> Idle on reply;
            Waiting -> Failed when x == timeout;
        }

        automaton Server {
            initial loc Free;
            loc Busy while y <= work + 20;
            Free -> Busy on request do { y = 0; }
            Busy -> Free on reply when y >= work;
        }
    }
}
