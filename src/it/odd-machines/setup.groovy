new dev.gcscache.it.OddMachinesScenario().start(basedir, localRepositoryPath, pluginVersion, context)
