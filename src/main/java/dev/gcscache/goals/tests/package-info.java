/** What sets a run of tests apart from other goals: its reports and its coverage. */
@NullMarked
package dev.gcscache.goals.tests;

import org.jspecify.annotations.NullMarked;
