package dev.toolbus.agent.loop.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class AppendOnlyListTest {
    @Test
    void rivalExtensionsDoNotSeeEachOther() {
        AppendOnlyList<String> base = new AppendOnlyList<String>().plus("a");
        AppendOnlyList<String> one = base.plus("b");
        AppendOnlyList<String> other = base.plus("c");

        assertThat(one.plus("d")).containsExactly("a", "b", "d");
        assertThat(other.followedBy("e")).containsExactly("a", "c", "e");
        assertThat(base).containsExactly("a");
        assertThatThrownBy(() -> base.get(1)).isInstanceOf(IndexOutOfBoundsException.class);
    }
}
