package dev.toolbus.cli.standin;

import java.util.List;

/** The rules for one service. They keep no state: each turn they are asked again, with the results so far. */
interface Skill {
    /** A tool without which the skill is not worth suggesting. */
    String tool();

    String example();

    /** The next step of each thing that the request asks for; none if it is not understood. */
    List<Step> steps(String request, Transcript transcript);
}
