-- Narrowing wakes the waiting constraints even if the rule then fails.

onlyFalse :: Bool -> Bool
onlyFalse True  = failed
onlyFalse False = True

complain :: Bool -> Bool
complain b = if b then error "woken" else True

-- >>> complain x & onlyFalse x where x free
-- ! error
