//! A compiled module, fresh from its source or out of the library's image.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use crate::base::{Map, Symbol};
use crate::core::{self, Class, DataType, Function, Instance};
use crate::front::resolve::ModuleNames;
use crate::front::types::ModuleTypes;

/// All of a module but its functions.
#[derive(Serialize, Deserialize)]
pub struct Interface {
    /// The modules that it imports, directly or not.
    pub imported: Vec<Symbol>,
    pub names: Arc<ModuleNames>,
    pub types: Arc<ModuleTypes>,
    pub data: Map<Symbol, Arc<DataType>>,
    pub classes: Vec<Arc<Class>>,
    pub instances: Map<Symbol, Arc<Instance>>,
}

pub struct Compiled {
    pub interface: Interface,
    code: Code,
    /// Each method and superclass selector, with its class and its position there.
    methods: OnceLock<Map<Symbol, (Arc<Class>, usize)>>,
}

enum Code {
    Lowered(Map<Symbol, Function>),
    /// Each function is decoded when it is asked for.
    Encoded(Map<&'static str, &'static [u8]>),
}

impl Compiled {
    pub fn new(
        imported: Vec<Symbol>,
        names: Arc<ModuleNames>,
        types: Arc<ModuleTypes>,
        core: core::Module,
    ) -> Compiled {
        let interface = Interface {
            imported,
            names,
            types,
            data: core.types.into_iter().map(|data| (data.name.name, Arc::new(data))).collect(),
            classes: core.classes.into_iter().map(Arc::new).collect(),
            instances: core.instances.into_iter().map(|it| (it.constructor.name, Arc::new(it))).collect(),
        };
        let code = Code::Lowered(core.functions.into_iter().map(|it| (it.name.name, it)).collect());
        Compiled { interface, code, methods: OnceLock::new() }
    }

    pub fn function(&self, name: Symbol) -> Option<Function> {
        match &self.code {
            Code::Lowered(functions) => functions.get(&name).cloned(),
            Code::Encoded(functions) => functions.get(name.as_str()).map(|bytes| decode(bytes)),
        }
    }

    pub fn function_names(&self) -> Vec<Symbol> {
        match &self.code {
            Code::Lowered(functions) => functions.keys().copied().collect(),
            Code::Encoded(functions) => functions.keys().map(|name| Symbol::new(name)).collect(),
        }
    }

    pub fn method(&self, name: Symbol) -> Option<(Arc<Class>, usize)> {
        let methods = self.methods.get_or_init(|| {
            let of_class = |class: &Arc<Class>| -> Vec<_> {
                class
                    .methods
                    .iter()
                    .enumerate()
                    .map(|(at, method)| (method.name, (class.clone(), at)))
                    .collect()
            };
            self.interface.classes.iter().flat_map(of_class).collect()
        });
        methods.get(&name).cloned()
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let encoded = |name: Symbol| (name.as_str(), encode(&self.function(name).expect("it is listed")));
        encode(&(&self.interface, self.function_names().into_iter().map(encoded).collect::<Vec<_>>()))
    }

    pub fn from_bytes(bytes: &'static [u8]) -> Compiled {
        let (interface, functions) = decode(bytes);
        Compiled { interface, code: Code::Encoded(functions), methods: OnceLock::new() }
    }
}

pub fn encode(value: &impl Serialize) -> Vec<u8> {
    Symbol::start_encoding();
    postcard::to_stdvec(value).expect("encoding into memory cannot fail")
}

pub fn decode<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> T {
    Symbol::start_encoding();
    postcard::from_bytes(bytes).expect("the library's image was written by this compiler")
}
