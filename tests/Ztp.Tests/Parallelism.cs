// A process that one test starts holds, for a moment, every file that another test is writing. The site rightly sees a writer.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
