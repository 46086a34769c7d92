--- Mutable references. Their contents stay unevaluated.
module Data.IORef (IORef, newIORef, readIORef, writeIORef, modifyIORef) where

--- A reference to a value.
external data IORef a

--- Makes a reference.
newIORef :: a -> IO (IORef a)
newIORef external

--- Gives the contents of a reference.
readIORef :: IORef a -> IO a
readIORef external

--- Replaces the contents of a reference.
writeIORef :: IORef a -> a -> IO ()
writeIORef external

--- Applies a function to the contents of a reference.
modifyIORef :: IORef a -> (a -> a) -> IO ()
modifyIORef ref f = readIORef ref >>= \x -> writeIORef ref (f x)
