dev.gcscache.it.Scenario.end(context)
