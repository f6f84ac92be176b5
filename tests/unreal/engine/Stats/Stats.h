#pragma once

struct TStatId {};

#define DECLARE_STATS_GROUP(Text, Group, Category) struct Group {}
#define DECLARE_CYCLE_STAT(Text, Stat, Group) struct Stat : Group {}
#define SCOPE_CYCLE_COUNTER(Stat) (void)Stat()
#define RETURN_QUICK_DECLARE_CYCLE_STAT(Name, Group) return (void)Group(), TStatId()
